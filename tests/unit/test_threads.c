/* Work on many threads. This one also runs under ThreadSanitizer. */
#include <stdio.h>

#include "base/platform/threads.h"
#include "support/cases.h"
#include "support/unit.h"

typedef struct reading_thread {
    hic_thread thread;
    hic_reader *reader;
    const raster *source;
    uint64_t seed;
    unsigned right_count;
} reading_thread;

enum { THREAD_COUNT = 4, READ_COUNT = 30 };

static void read_windows(void *context) {
    reading_thread *self = context;
    hic_arena arena = {0};
    for (int i = 0; i < READ_COUNT; i++) {
        const hic_window window = {random_below(&self->seed, 1000), random_below(&self->seed, 30),
                                   100, 40};
        hic_tile found;
        hic_tile expected;
        self->right_count += hic_reader_prefetch(self->reader, 0, window, NULL) == HIC_OK &&
                             read_window(self->reader, 0, window, &found, &arena, NULL) == HIC_OK &&
                             hic_tile_view(&expected, &self->source->pixels, window, &arena) &&
                             hic_tiles_are_equal(&found, &expected);
    }
    hic_arena_free(&arena);
}

static void threads_share_a_reader(void **state) {
    (void)state;
    uint64_t seed = 1;
    raster source = raster_new(1100, 70, 1, HIC_UINT8, SCENE_TERRAIN, &seed);
    hic_bytes file = write_file(&source, "BLOCKSIZE=16 NUM_THREADS=4");
    memory_file memory = {file.data, .nbytes = file.nbytes};
    hic_reader_settings settings = settings_from(&memory);
    settings.thread_count = 3;
    settings.cache_nbytes = 9000;
    hic_reader *reader = NULL;
    require(hic_reader_open(&settings, &reader, NULL) == HIC_OK);
    reading_thread threads[THREAD_COUNT];
    for (int i = 0; i < THREAD_COUNT; i++) {
        threads[i] = (reading_thread){.reader = reader, .source = &source, .seed = (uint64_t)i};
        require(hic_thread_start(&threads[i].thread, read_windows, &threads[i]));
    }
    for (int i = 0; i < THREAD_COUNT; i++) {
        hic_thread_join(&threads[i].thread);
        assert_int_equal(threads[i].right_count, READ_COUNT);
    }
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

static void the_file_does_not_depend_on_the_threads(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (size_t i = 0; i < file_case_count; i++) {
        raster source = case_raster(&file_cases[i], 200, 70, &seed);
        hic_bytes files[2];
        for (int run = 0; run < 2; run++) {
            char options[200];
            (void)snprintf(options, sizeof options, "BLOCKSIZE=32 NUM_THREADS=%d %s", 1 + 5 * run,
                           file_cases[i].options);
            files[run] = write_file(&source, options);
        }
        assert_same_bytes(&files[0], &files[1]);
        hic_bytes_free(&files[0]);
        hic_bytes_free(&files[1]);
        raster_free(&source);
    }
}

static bool stop_halfway(void *user, double fraction) {
    (void)user;
    return fraction < 0.5;
}

static void reading_and_writing_can_be_cancelled(void **state) {
    (void)state;
    uint64_t seed = 3;
    raster source = raster_new(300, 300, 1, HIC_UINT8, SCENE_MAP, &seed);
    hic_bytes file = {0};
    hic_writer_settings settings = settings_into(&file);
    settings.progress = stop_halfway;
    assert_int_equal(write_with(&source, settings, "BLOCKSIZE=16 NUM_THREADS=4", NULL),
                     HIC_ERROR_CANCELLED);
    assert_int_equal(file.nbytes, 0);

    file = write_file(&source, "BLOCKSIZE=16");
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    HIC_STRUCT(hic_read_request, request);
    request.window = (hic_window){0, 0, 300, 300};
    request.samples.data = source.pixels.samples.data[0];
    request.progress = stop_halfway;
    assert_int_equal(hic_reader_read(reader, &request, NULL), HIC_ERROR_CANCELLED);
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_share_a_reader),
        cmocka_unit_test(the_file_does_not_depend_on_the_threads),
        cmocka_unit_test(reading_and_writing_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
