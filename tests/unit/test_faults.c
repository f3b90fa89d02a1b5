/* Faults while writing: memory, the disk, cancelling and being killed. Linked with --wrap. */
#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "methods/zstd/encoder.h"
#include "support/cases.h"
#include "support/unit.h"
#include "write/encode_tile.h"
#include "write/spool.h"

/* The allocation that brings this to zero fails. */
static atomic_long allocations_left = -1;

static bool allocation_fails(void) {
    if (atomic_fetch_sub(&allocations_left, 1) != 1)
        return false;
    errno = ENOMEM;
    return true;
}

/* NOLINTBEGIN(bugprone-reserved-identifier, bugprone-macro-parentheses): the linker's names */
#define WRAP(type, name, parameters, arguments)                                                    \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters { return allocation_fails() ? NULL : __real_##name arguments; }

WRAP(void *, malloc, (size_t nbytes), (nbytes))
WRAP(void *, calloc, (size_t count, size_t nbytes), (count, nbytes))
WRAP(void *, realloc, (void *old, size_t nbytes), (old, nbytes))
WRAP(char *, strdup, (const char *text), (text))
/* An arena mostly serves from memory that it has, so each of its callers is failed directly. */
WRAP(void *, hic_arena_take, (hic_arena * arena, size_t count, size_t nbytes),
     (arena, count, nbytes))
WRAP(void *, hic_arena_take_zeroed, (hic_arena * arena, size_t count, size_t nbytes),
     (arena, count, nbytes))
/* NOLINTEND(bugprone-reserved-identifier, bugprone-macro-parentheses) */

static const char older_text[] = "the older file";

typedef struct scratch {
    char folder[64], path[96];
    raster source;
} scratch;

static int make_scratch(void **state) {
    static scratch place;
    uint64_t seed = 1;
    (void)snprintf(place.folder, sizeof place.folder, "faults-XXXXXX");
    require(mkdtemp(place.folder));
    (void)snprintf(place.path, sizeof place.path, "%s/map.hic", place.folder);
    FILE *older = fopen(place.path, "w");
    require(older && fputs(older_text, older) >= 0 && fclose(older) == 0);
    place.source = raster_new(640, 640, 1, HIC_UINT8, SCENE_NOISE, &seed);
    *state = &place;
    return 0;
}

/* Gives the number of files that were there. */
static size_t sweep(const scratch *place, bool removes) {
    DIR *folder = opendir(place->folder);
    require(folder);
    size_t count = 0;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            count++;
            if (removes)
                unlinkat(dirfd(folder), entry->d_name, 0);
        }
    closedir(folder);
    return count;
}

static int remove_scratch(void **state) {
    scratch *place = *state;
    sweep(place, true);
    raster_free(&place->source);
    return rmdir(place->folder);
}

static void assert_older_file_stands(const scratch *place) {
    char text[64] = "";
    FILE *file = fopen(place->path, "r");
    require(file && fgets(text, sizeof text, file) && fclose(file) == 0);
    assert_string_equal(text, older_text);
}

static hic_writer_settings settings_for(const scratch *place) {
    return (hic_writer_settings){sizeof(hic_writer_settings), .path = place->path};
}

static hic_status read_whole(const hic_bytes *file, hic_error *error) {
    memory_file memory = {file->data, .nbytes = file->nbytes};
    hic_reader_settings settings = settings_from(&memory);
    settings.thread_count = 1;
    hic_reader *reader = NULL;
    hic_arena arena = {0};
    hic_tile pixels;
    hic_status status = hic_reader_open(&settings, &reader, error);
    for (uint32_t level = 0; level < 2 && status == HIC_OK; level++)
        status = read_level(reader, level, &pixels, &arena, error);
    hic_reader_close(reader);
    hic_arena_free(&arena);
    return status;
}

/* Returns whether the allocation was reached. */
static bool write_failing_at(long allocation, const raster *source, const char *options,
                             const hic_bytes *expected) {
    hic_bytes file = {0};
    require(hic_bytes_reserve(&file, 2 * expected->nbytes));
    hic_error error;
    allocations_left = allocation;
    hic_status status = write_with(source, settings_into(&file), options, &error);
    if (status == HIC_OK)
        status = read_whole(&file, &error);
    const bool was_reached = atomic_exchange(&allocations_left, -1) <= 0;
    if (status != HIC_OK && status != HIC_ERROR_MEMORY)
        fail_msg("%s, allocation %ld: %s", options, allocation, error.message);
    if (status == HIC_OK &&
        (file.nbytes != expected->nbytes || memcmp(file.data, expected->data, file.nbytes) != 0))
        fail_msg("%s, allocation %ld: the file differs", options, allocation);
    hic_bytes_free(&file);
    return was_reached;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (size_t i = 0; i < file_case_count; i++) {
        raster source = case_raster(&file_cases[i], i ? 35 : 140, 9, &seed);
        char options[200];
        (void)snprintf(options, sizeof options, "BLOCKSIZE=32 NUM_THREADS=%d %s", i ? 1 : 3,
                       file_cases[i].options);
        hic_bytes expected = write_file(&source, options);
        /* A search for a rate repeats the same calls many times over. */
        long allocation = 1;
        while (write_failing_at(allocation, &source, options, &expected))
            allocation += 1 + allocation / 500;
        assert_true(allocation > 20);
        hic_bytes_free(&expected);
        raster_free(&source);
    }
}

static void a_full_disk_leaves_the_older_file(void **state) {
    const scratch *place = *state;
    struct rlimit usual;
    require(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    require(setrlimit(RLIMIT_FSIZE, &(struct rlimit){300000, usual.rlim_max}) == 0);
    hic_error error;
    const hic_status status = write_with(&place->source, settings_for(place), "", &error);
    require(setrlimit(RLIMIT_FSIZE, &usual) == 0);
    assert_int_equal(status, HIC_ERROR_IO);
    assert_mentions(&error, "map.hic: File too large");
    assert_older_file_stands(place);
    assert_int_equal(sweep(place, false), 1);
}

static void a_device_is_written_in_place(void **state) {
    const scratch *place = *state;
    if (access("/dev/full", W_OK) != 0)
        skip();
    hic_writer_settings settings = settings_for(place);
    settings.path = "/dev/full";
    hic_error error;
    assert_int_equal(write_with(&place->source, settings, "", &error), HIC_ERROR_IO);
    assert_mentions(&error, "No space left");
}

static void a_missing_folder_fails_before_any_work(void **state) {
    const scratch *place = *state;
    hic_writer_settings settings = settings_for(place);
    settings.path = "no-such-folder/map.hic";
    hic_writer *writer = NULL;
    hic_error error;
    assert_int_equal(hic_writer_create(place->source.image, &settings, &writer, &error),
                     HIC_ERROR_IO);
    assert_mentions(&error, "cannot create no-such-folder/map.hic: No such file");
}

typedef struct watcher {
    int calls_left;
    double last;
    bool kills;
} watcher;

static bool watch(void *user, double fraction) {
    watcher *seen = user;
    assert_true(fraction >= seen->last && fraction <= 1);
    seen->last = fraction;
    if (seen->kills && fraction > 0.995)
        (void)raise(SIGKILL);
    return seen->calls_left-- != 0;
}

static void cancelling_at_any_time_leaves_the_older_file(void **state) {
    const scratch *place = *state;
    hic_writer_settings settings = settings_for(place);
    settings.progress = watch;
    watcher seen;
    settings.user = &seen;
    for (int calls = 0;; calls++) {
        seen = (watcher){.calls_left = calls};
        const hic_status status = write_with(&place->source, settings, "METHOD=ZSTD", NULL);
        assert_int_equal(sweep(place, false), 1);
        if (status == HIC_OK)
            break;
        assert_int_equal(status, HIC_ERROR_CANCELLED);
        assert_older_file_stands(place);
    }
    assert_true(seen.last == 1);
}

static void being_killed_leaves_the_older_file(void **state) {
    const scratch *place = *state;
    const pid_t child = fork();
    if (child == 0) {
        hic_writer_settings settings = settings_for(place);
        settings.progress = watch;
        settings.user = &(watcher){.calls_left = -1, .kills = true};
        _exit((int)write_with(&place->source, settings, "", NULL));
    }
    int ending = 0;
    require(child > 0 && waitpid(child, &ending, 0) == child);
    assert_true(WIFSIGNALED(ending) && WTERMSIG(ending) == SIGKILL);
    assert_older_file_stands(place);
}

static void a_replaced_file_keeps_its_mode_and_its_links(void **state) {
    const scratch *place = *state;
    char link[128];
    (void)snprintf(link, sizeof link, "%s/link.hic", place->folder);
    require(chmod(place->path, 0640) == 0 && symlink("map.hic", link) == 0);
    hic_writer_settings settings = settings_for(place);
    settings.path = link;
    assert_int_equal(write_with(&place->source, settings, "METHOD=ZSTD", NULL), HIC_OK);
    struct stat facts;
    assert_true(lstat(link, &facts) == 0 && S_ISLNK(facts.st_mode));
    assert_true(stat(place->path, &facts) == 0 && (facts.st_mode & 0777) == 0640);

    hic_reader *reader = NULL;
    const hic_reader_settings by_path = {sizeof by_path, .path = place->path};
    require(hic_reader_open(&by_path, &reader, NULL) == HIC_OK);
    hic_arena arena = {0};
    hic_tile found;
    require(read_level(reader, 0, &found, &arena, NULL) == HIC_OK);
    assert_true(hic_tiles_are_equal(&found, &place->source.pixels));
    hic_arena_free(&arena);
    hic_reader_close(reader);
}

static void the_spool_spills_into_a_file_without_a_name(void **state) {
    const scratch *place = *state;
    enum { PIECE_NBYTES = 30000, ALL_NBYTES = 50 * PIECE_NBYTES };
    static uint8_t bytes[ALL_NBYTES], found[ALL_NBYTES];
    uint64_t seed = 1;
    for (size_t i = 0; i < ALL_NBYTES; i++)
        bytes[i] = (uint8_t)random_below(&seed, 256);
    hic_spool spool = hic_spool_in(place->folder);
    spool.memory_limit_nbytes = 700000;
    for (size_t at = 0; at < ALL_NBYTES; at += PIECE_NBYTES)
        assert_int_equal(hic_spool_append(&spool, bytes + at, PIECE_NBYTES, NULL), HIC_OK);
    assert_true(spool.head.nbytes > 0 && spool.file_nbytes > 0 && spool.tail.nbytes > 0);
    assert_int_equal(hic_spool_end(&spool), ALL_NBYTES);
    assert_int_equal(sweep(place, false), 1);
    for (int i = 0; i < 100; i++) {
        const size_t start = random_below(&seed, ALL_NBYTES);
        const size_t nbytes = 1 + random_below(&seed, (uint32_t)(ALL_NBYTES - start));
        assert_int_equal(hic_spool_read(&spool, start, found, nbytes, NULL), HIC_OK);
        assert_int_equal(memcmp(found, bytes + start, nbytes), 0);
    }
    hic_spool_free(&spool);

    hic_error error;
    spool = hic_spool_in("no-such-folder");
    spool.memory_limit_nbytes = 10;
    assert_int_equal(hic_spool_append(&spool, bytes, 300, &error), HIC_ERROR_IO);
    assert_mentions(&error, "temporary file in no-such-folder");
    hic_spool_free(&spool);
}

static hic_status encode_wrongly(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                                 hic_work *work) {
    hic_source shifted = *source;
    require(hic_planes_view(&shifted.samples, &source->samples,
                            (hic_window){1, 0, source->samples.width, source->samples.height},
                            &work->arena));
    return hic_zstd_encoder.encode(&shifted, segments, work);
}

static void verify_catches_a_faulty_encoder(void **state) {
    const scratch *place = *state;
    hic_encoder faulty = hic_zstd_encoder;
    faulty.encode = encode_wrongly;
    const hic_pyramid pyramid = hic_pyramid_of(640, 640, 16, HIC_NEAREST, false);
    hic_work work = {0};
    hic_store *store = NULL;
    hic_tile tile;
    require(hic_store_new(place->source.image, &pyramid, 0, place->folder, &store, NULL) == HIC_OK);
    require(hic_tile_view(&tile, &place->source.pixels, (hic_window){0, 0, 16, 16}, &work.arena));
    const hic_tile_settings settings = {{.encoder = &faulty}, .verifies = true};
    assert_int_equal(hic_encode_into_store(store, (hic_tile_id){0}, &tile, &settings, &work),
                     HIC_ERROR_DAMAGED);
    assert_mentions(&work.error, "tile 0,0 does not read back");
    hic_store_free(store);
    hic_arena_free(&work.arena);
}

#define IN_SCRATCH(test) cmocka_unit_test_setup_teardown(test, make_scratch, remove_scratch)

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_allocation_may_fail),
        IN_SCRATCH(a_full_disk_leaves_the_older_file),
        IN_SCRATCH(a_device_is_written_in_place),
        IN_SCRATCH(a_missing_folder_fails_before_any_work),
        IN_SCRATCH(cancelling_at_any_time_leaves_the_older_file),
        IN_SCRATCH(being_killed_leaves_the_older_file),
        IN_SCRATCH(a_replaced_file_keeps_its_mode_and_its_links),
        IN_SCRATCH(the_spool_spills_into_a_file_without_a_name),
        IN_SCRATCH(verify_catches_a_faulty_encoder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
