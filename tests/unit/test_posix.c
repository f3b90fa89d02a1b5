/* Writing files, with what only POSIX has: limits, devices, signals, owners, links and fork. */
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/platform/files.h"
#include "support/scratch.h"
#include "support/unit.h"

static void a_full_disk_leaves_the_older_file(void **state) {
    const scratch *fixture = *state;
    struct rlimit usual;
    require(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    require(setrlimit(RLIMIT_FSIZE, &(struct rlimit){300000, usual.rlim_max}) == 0);
    hic_error error;
    const hic_status status = write_with(&fixture->source, settings_for(fixture), "", &error);
    require(setrlimit(RLIMIT_FSIZE, &usual) == 0);
    assert_int_equal(status, HIC_ERROR_IO);
    assert_mentions(&error, "map.hic: File too large");
    assert_older_file_stands(fixture);
    assert_int_equal(count_files(fixture), 1);
}

static void a_device_is_written_in_place(void **state) {
    const scratch *fixture = *state;
    if (access("/dev/full", W_OK) != 0)
        skip();
    hic_writer_settings settings = settings_for(fixture);
    settings.path = "/dev/full";
    hic_error error;
    assert_int_equal(write_with(&fixture->source, settings, "", &error), HIC_ERROR_IO);
    assert_mentions(&error, "No space left");
}

static void a_scratch_file_has_no_name_even_while_it_is_open(void **state) {
    const scratch *fixture = *state;
    const int file = hic_open_nameless(fixture->folder);
    assert_int_equal(count_files(fixture), 1);
    require(file >= 0 && hic_close(file));
}

static bool kill_near_the_end(void *user, double fraction) {
    (void)user;
    return fraction <= 0.995 || raise(SIGKILL) == 0;
}

static void being_killed_leaves_the_older_file(void **state) {
    const scratch *fixture = *state;
    const pid_t child = fork();
    if (child == 0) {
        hic_writer_settings settings = settings_for(fixture);
        settings.progress = kill_near_the_end;
        _exit((int)write_with(&fixture->source, settings, "", NULL));
    }
    int ending = 0;
    require(child > 0 && waitpid(child, &ending, 0) == child);
    assert_true(WIFSIGNALED(ending) && WTERMSIG(ending) == SIGKILL);
    assert_older_file_stands(fixture);
}

/* Gives the file an unusual mode and, where this user may, another owner. Returns the owner. */
static uid_t set_unusual_owner(const char *path) {
    const uid_t owner = geteuid() == 0 ? 1234 : geteuid();
    require(chown(path, owner, (gid_t)-1) == 0 && chmod(path, 0640) == 0);
    return owner;
}

static void assert_owner_and_mode_are_kept(const char *path, uid_t owner) {
    struct stat facts;
    require(stat(path, &facts) == 0);
    assert_int_equal(facts.st_uid, owner);
    assert_int_equal(facts.st_mode & 0777, 0640);
}

static void a_replaced_file_keeps_its_owner_its_mode_and_its_links(void **state) {
    const scratch *fixture = *state;
    char link[128];
    (void)snprintf(link, sizeof link, "%s/link.hic", fixture->folder);
    const uid_t owner = set_unusual_owner(fixture->path);
    require(symlink("map.hic", link) == 0);
    hic_writer_settings settings = settings_for(fixture);
    settings.path = link;
    assert_int_equal(write_with(&fixture->source, settings, "METHOD=ZSTD", NULL), HIC_OK);
    struct stat facts;
    assert_true(lstat(link, &facts) == 0 && S_ISLNK(facts.st_mode));
    assert_owner_and_mode_are_kept(fixture->path, owner);

    hic_reader *reader = open_path(fixture->path);
    hic_arena arena = {0};
    hic_tile found;
    require(read_level(reader, 0, &found, &arena, NULL) == HIC_OK);
    assert_true(hic_tiles_are_equal(&found, &fixture->source.pixels));
    hic_arena_free(&arena);
    hic_reader_close(reader);
}

static void a_child_reads_but_leaves_the_writer_to_its_parent(void **state) {
    scratch *fixture = *state;
    const hic_writer_settings settings = settings_for(fixture);
    require(write_with(&fixture->source, settings, "METHOD=ZSTD BLOCKSIZE=64", NULL) == HIC_OK);
    hic_reader *reader = open_path(fixture->path);
    hic_writer *writer = NULL;
    hic_tile pixels;
    require(read_level(reader, 0, &pixels, &fixture->source.arena, NULL) == HIC_OK);
    require(hic_writer_update(reader, NULL, &settings, &writer, NULL) == HIC_OK);
    require(write_part(writer, &fixture->source, (hic_window){0, 0, 64, 64}, NULL) == HIC_OK);
    require(hic_writer_prepare(writer, NULL) == HIC_OK);
    const pid_t child = fork();
    if (child == 0) {
        alarm(20);
        const bool holds = hic_writer_finish(writer, NULL) == HIC_ERROR_ARGUMENT &&
                           read_level(reader, 0, &pixels, &fixture->source.arena, NULL) == HIC_OK &&
                           hic_tiles_are_equal(&pixels, &fixture->source.pixels);
        hic_writer_free(writer);
        hic_reader_close(reader);
        _exit(!holds);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    assert_int_equal(hic_writer_finish(writer, NULL), HIC_OK);
    hic_writer_free(writer);
    hic_reader_close(reader);
}

static void an_update_keeps_the_owner_and_the_mode(void **state) {
    const scratch *fixture = *state;
    const hic_writer_settings settings = settings_for(fixture);
    require(write_with(&fixture->source, settings, "METHOD=ZSTD", NULL) == HIC_OK);
    const uid_t owner = set_unusual_owner(fixture->path);
    hic_reader *reader = open_path(fixture->path);
    hic_writer *writer = NULL;
    require(hic_writer_update(reader, NULL, &settings, &writer, NULL) == HIC_OK);
    assert_int_equal(hic_writer_finish(writer, NULL), HIC_OK);
    hic_writer_free(writer);
    hic_reader_close(reader);
    assert_owner_and_mode_are_kept(fixture->path, owner);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(a_full_disk_leaves_the_older_file),
        IN_SCRATCH(a_device_is_written_in_place),
        IN_SCRATCH(a_scratch_file_has_no_name_even_while_it_is_open),
        IN_SCRATCH(being_killed_leaves_the_older_file),
        IN_SCRATCH(a_replaced_file_keeps_its_owner_its_mode_and_its_links),
        IN_SCRATCH(a_child_reads_but_leaves_the_writer_to_its_parent),
        IN_SCRATCH(an_update_keeps_the_owner_and_the_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
