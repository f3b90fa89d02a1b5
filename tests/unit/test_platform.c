/* What the platform layer promises on every system. */
#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>

#include "base/platform/file_lock.h"
#include "base/platform/files.h"
#include "base/platform/memory.h"
#include "base/platform/paths.h"
#include "base/platform/text.h"
#include "support/scratch.h"
#include "support/unit.h"

static void assert_made(char *text, const char *expected) {
    require(text);
    assert_string_equal(text, expected);
    free(text);
}

static void paths_come_apart(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"a.hic", ".", "a.hic"}, {"/a", "/", "a"}, {"a/b/c", "a/b", "c"}, {"a/", "a", ""}};
    for (size_t i = 0; i < HIC_COUNT(cases); i++) {
        assert_made(hic_folder_of(cases[i][0]), cases[i][1]);
        assert_string_equal(hic_base_name(cases[i][0]), cases[i][2]);
    }
    assert_made(hic_path_beside("a/b.png", "b.pgw"), "a/b.pgw");
    assert_made(hic_with_extension("a.b/c.d.e", ".f"), "a.b/c.d.f");
    assert_made(hic_with_extension("a.b/c", ".f"), "a.b/c.f");
    assert_made(hic_path_in_folder("a/", "b"), "a/b");

    const bool has_drives = hic_path_separator[0] == '\\';
    assert_made(hic_folder_of("C:\\a"), has_drives ? "C:\\" : ".");
    assert_made(hic_folder_of("C:a"), has_drives ? "C:" : ".");
    assert_made(hic_folder_of("\\\\server\\share\\a"), has_drives ? "\\\\server\\share" : ".");
    assert_made(hic_path_in_folder("a", "b"), has_drives ? "a\\b" : "a/b");
}

static void a_failure_has_its_cause(void **state) {
    const scratch *fixture = *state;
    assert_int_equal(hic_open("no-such-folder/a", HIC_OPEN_READ), -1);
    assert_int_equal(errno, ENOENT);
    assert_int_equal(hic_create(fixture->path, fixture->path), -1);
    assert_int_equal(errno, EEXIST);
    assert_older_file_stands(fixture);
}

static void every_byte_is_kept(void **state) {
    const scratch *fixture = *state;
    /* Line ends, and the byte that ends a text file on Windows. */
    static const char bytes[] = "\r\n\n\x1a\r";
    char found[2 * sizeof bytes];
    const int file = hic_open_nameless(fixture->folder);
    require(file >= 0 && hic_write_all(file, bytes, sizeof bytes));
    assert_int_equal(hic_read_at(file, 0, found, sizeof found), sizeof bytes);
    assert_int_equal(errno, 0);
    assert_memory_equal(found, bytes, sizeof bytes);
    require(hic_close(file));
    assert_int_equal(count_files(fixture), 1);
}

static void an_offset_has_64_bits(void **state) {
    const scratch *fixture = *state;
    char found[3] = "";
    const int file = hic_open(fixture->path, HIC_OPEN_READ);
    assert_int_equal(hic_read_at(file, (UINT64_C(1) << 32) + 4, found, 2), 0);
    assert_int_equal(hic_read_at(file, 4, found, 2), 2);
    assert_string_equal(found, "ol");
    require(hic_close(file));
}

static void a_reader_keeps_the_file_that_was_replaced(void **state) {
    const scratch *fixture = *state;
    hic_file_status older;
    const int reader = hic_open(fixture->path, HIC_OPEN_READ);
    require(reader >= 0 && hic_status_of_file(reader, &older));
    assert_true(hic_path_is_unchanged(fixture->path, &older));

    int file;
    char *newer = hic_create_beside(fixture->path, &file);
    require(newer && hic_write_all(file, "newer", 5) && hic_sync(file) && hic_close(file));
    assert_false(hic_replace_unopened_file(newer, fixture->path));
    assert_true(hic_replace_file(newer, fixture->path));
    free(newer);

    char found[4] = "";
    assert_file_holds(fixture->path, "newer");
    assert_false(hic_path_is_unchanged(fixture->path, &older));
    assert_int_equal(hic_read_at(reader, 0, found, 3), 3);
    assert_string_equal(found, "the");
    require(hic_close(reader));
    assert_int_equal(count_files(fixture), 1);
}

static void a_lock_keeps_out_only_its_own_kind(void **state) {
    const scratch *fixture = *state;
    const int update = hic_lock_path(fixture->path, HIC_LOCK_UPDATE, 0);
    assert_int_equal(hic_lock_path(fixture->path, HIC_LOCK_UPDATE, 20), HIC_LOCK_BUSY);
    const int rename = hic_lock_path(fixture->path, HIC_LOCK_RENAME, 0);
    assert_older_file_stands(fixture);
    require(update >= 0 && rename >= 0 && hic_close(update) && hic_close(rename));
    const int again = hic_lock_path(fixture->path, HIC_LOCK_UPDATE, 0);
    require(again >= 0 && hic_close(again));
}

static void a_path_may_be_longer_than_260_characters(void **state) {
    const scratch *fixture = *state;
    char path[400];
    (void)snprintf(path, sizeof path, "%s/%0250d.hic", fixture->folder, 0);
    hic_writer_settings settings = settings_for(fixture);
    settings.path = path;
    /* The second time there is a file to resolve and replace. */
    for (int i = 0; i < 2; i++)
        assert_int_equal(write_with(&fixture->source, settings, "METHOD=ZSTD", NULL), HIC_OK);
    hic_reader_close(open_path(path));
    assert_int_equal(count_files(fixture), 2);
}

static void only_a_regular_file_is_mapped(void **state) {
    const scratch *fixture = *state;
    size_t nbytes = 0;
    assert_null(hic_map_path(fixture->folder, &nbytes));
    void *mapping = hic_map_path(fixture->path, &nbytes);
    require(mapping);
    assert_int_equal(nbytes, strlen("the older file"));
    assert_memory_equal(mapping, "the older file", nbytes);
    hic_unmap_file(mapping, nbytes);
}

static void assert_numbers_have_a_full_stop(void) {
    static const struct {
        const char *text;
        double number;
        size_t length;
    } cases[] = {{"1.5", 1.5, 3}, {"1,5", 1, 1},     {" -2.25e1x", -22.5, 8},
                 {"7.", 7, 2},    {"1.2.3", 1.2, 3}, {"-inf", -INFINITY, 4},
                 {".", 0, 0}};
    for (size_t i = 0; i < HIC_COUNT(cases); i++) {
        const char *end;
        assert_true(hic_parse_decimal(cases[i].text, &end) == cases[i].number);
        assert_int_equal(end - cases[i].text, cases[i].length);
    }
    char text[HIC_DECIMAL_NBYTES];
    require(hic_format_decimal(0.1 + 0.2, text));
    assert_string_equal(text, "0.30000000000000004");
    require(hic_format_decimal(1.5e-7, text));
    assert_string_equal(text, "1.5e-07");
}

/* Windows always has a locale with a decimal comma. Elsewhere one may be installed. */
static void numbers_ignore_the_locale(void **state) {
    (void)state;
    assert_numbers_have_a_full_stop();
    if (setlocale(LC_NUMERIC, "de_DE.UTF-8") || setlocale(LC_NUMERIC, "German"))
        assert_numbers_have_a_full_stop();
    (void)setlocale(LC_NUMERIC, "C");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paths_come_apart),
        IN_SCRATCH(a_failure_has_its_cause),
        IN_SCRATCH(every_byte_is_kept),
        IN_SCRATCH(an_offset_has_64_bits),
        IN_SCRATCH(a_reader_keeps_the_file_that_was_replaced),
        IN_SCRATCH(a_lock_keeps_out_only_its_own_kind),
        IN_SCRATCH(a_path_may_be_longer_than_260_characters),
        IN_SCRATCH(only_a_regular_file_is_mapped),
        cmocka_unit_test(numbers_ignore_the_locale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
