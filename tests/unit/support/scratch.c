#include "support/scratch.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/platform/files.h"
#include "base/platform/paths.h"
#include "base/platform/threads.h"
#include "support/unit.h"

static const char older_text[] = "the older file";

void write_text_file(const char *path, const char *text) {
    const int file = hic_create(path, path);
    require(file >= 0 && hic_write_all(file, text, strlen(text)) && hic_close(file));
}

void assert_file_holds(const char *path, const char *text) {
    char found[64] = "";
    const int file = hic_open(path, HIC_OPEN_READ);
    require(file >= 0 && hic_read_some(file, found, sizeof found - 1) >= 0 && hic_close(file));
    assert_string_equal(found, text);
}

void assert_older_file_stands(const scratch *fixture) {
    assert_file_holds(fixture->path, older_text);
}

int scratch_make(void **state) {
    static scratch fixture;
    static unsigned count;
    (void)snprintf(fixture.folder, sizeof fixture.folder, "карта-地図-%" PRIu32 "-%u",
                   hic_process_id(), count++);
    require(hic_make_folder(fixture.folder));
    (void)snprintf(fixture.path, sizeof fixture.path, "%s/map.hic", fixture.folder);
    write_text_file(fixture.path, older_text);
    fixture.source = raster_new(640, 640, 1, HIC_UINT8, SCENE_NOISE, &(uint64_t){1});
    *state = &fixture;
    return 0;
}

static bool remove_entry(void *folder, const char *name) {
    char *path = hic_path_in_folder(folder, name);
    const bool is_removed = path && hic_remove_file(path);
    free(path);
    return is_removed;
}

int scratch_remove(void **state) {
    scratch *fixture = *state;
    raster_free(&fixture->source);
    return !hic_list_folder(fixture->folder, remove_entry, fixture->folder) ||
           !hic_remove_folder(fixture->folder);
}

static bool count_entry(void *count, const char *name) {
    (void)name;
    ++*(size_t *)count;
    return true;
}

size_t count_files(const scratch *fixture) {
    size_t count = 0;
    require(hic_list_folder(fixture->folder, count_entry, &count));
    return count;
}

hic_writer_settings settings_for(const scratch *fixture) {
    return (hic_writer_settings){sizeof(hic_writer_settings), .path = fixture->path};
}
