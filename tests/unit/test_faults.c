/* Faults while writing: memory, missing folders, cancelling. Linked with --wrap. */
#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>

#include "methods/zstd/encoder.h"
#include "support/cases.h"
#include "support/scratch.h"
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

static void a_missing_folder_fails_before_any_work(void **state) {
    const scratch *fixture = *state;
    hic_writer_settings settings = settings_for(fixture);
    settings.path = "no-such-folder/map.hic";
    hic_writer *writer = NULL;
    hic_error error;
    assert_int_equal(hic_writer_create(fixture->source.image, &settings, &writer, &error),
                     HIC_ERROR_IO);
    assert_mentions(&error, "cannot create no-such-folder/map.hic: No such file");
}

typedef struct progress_log {
    int calls_left;
    double last;
} progress_log;

static bool log_progress(void *user, double fraction) {
    progress_log *seen = user;
    assert_true(fraction >= seen->last && fraction <= 1);
    seen->last = fraction;
    return seen->calls_left-- != 0;
}

static void cancelling_at_any_time_leaves_the_older_file(void **state) {
    const scratch *fixture = *state;
    hic_writer_settings settings = settings_for(fixture);
    settings.progress = log_progress;
    progress_log seen;
    settings.user = &seen;
    for (int calls = 0;; calls++) {
        seen = (progress_log){.calls_left = calls};
        const hic_status status = write_with(&fixture->source, settings, "METHOD=ZSTD", NULL);
        assert_int_equal(count_files(fixture), 1);
        if (status == HIC_OK)
            break;
        assert_int_equal(status, HIC_ERROR_CANCELLED);
        assert_older_file_stands(fixture);
    }
    assert_true(seen.last == 1);
}

static void the_spool_spills_into_a_file_that_vanishes(void **state) {
    const scratch *fixture = *state;
    enum { PIECE_NBYTES = 30000, ALL_NBYTES = 50 * PIECE_NBYTES };
    static uint8_t bytes[ALL_NBYTES], found[ALL_NBYTES];
    uint64_t seed = 1;
    for (size_t i = 0; i < ALL_NBYTES; i++)
        bytes[i] = (uint8_t)random_below(&seed, 256);
    hic_spool spool = hic_spool_in(fixture->folder);
    spool.memory_limit_nbytes = 700000;
    for (size_t at = 0; at < ALL_NBYTES; at += PIECE_NBYTES)
        assert_int_equal(hic_spool_append(&spool, bytes + at, PIECE_NBYTES, NULL), HIC_OK);
    assert_true(spool.head.nbytes > 0 && spool.file_nbytes > 0 && spool.tail.nbytes > 0);
    assert_int_equal(hic_spool_end(&spool), ALL_NBYTES);
    for (int i = 0; i < 100; i++) {
        const size_t start = random_below(&seed, ALL_NBYTES);
        const size_t nbytes = 1 + random_below(&seed, (uint32_t)(ALL_NBYTES - start));
        assert_int_equal(hic_spool_read(&spool, start, found, nbytes, NULL), HIC_OK);
        assert_int_equal(memcmp(found, bytes + start, nbytes), 0);
    }
    hic_spool_free(&spool);
    assert_int_equal(count_files(fixture), 1);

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
    const scratch *fixture = *state;
    hic_encoder faulty = hic_zstd_encoder;
    faulty.encode = encode_wrongly;
    const hic_pyramid pyramid = hic_pyramid_of(640, 640, 16, HIC_NEAREST, false);
    hic_work work = {0};
    hic_store *store = NULL;
    hic_tile tile;
    require(hic_store_new(fixture->source.image, &pyramid, 0, fixture->folder, &store, NULL) ==
            HIC_OK);
    require(hic_tile_view(&tile, &fixture->source.pixels, (hic_window){0, 0, 16, 16}, &work.arena));
    const hic_tile_settings settings = {{.encoder = &faulty}, .verifies = true};
    assert_int_equal(hic_encode_into_store(store, (hic_tile_id){0}, &tile, &settings, &work),
                     HIC_ERROR_DAMAGED);
    assert_mentions(&work.error, "tile 0,0 does not read back");
    hic_store_free(store);
    hic_arena_free(&work.arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_allocation_may_fail),
        IN_SCRATCH(a_missing_folder_fails_before_any_work),
        IN_SCRATCH(cancelling_at_any_time_leaves_the_older_file),
        IN_SCRATCH(the_spool_spills_into_a_file_that_vanishes),
        IN_SCRATCH(verify_catches_a_faulty_encoder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
