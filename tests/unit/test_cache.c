/* The cache of coded bytes, and readers that share one. */
#include "read/cache.h"
#include "support/rasters.h"
#include "support/unit.h"

enum { FILE_NBYTES = 4000, LIMIT_NBYTES = 1000 };

static hic_cache *new_cache(size_t limit_nbytes) {
    hic_cache *cache = NULL;
    require(hic_cache_new(limit_nbytes, &cache, NULL) == HIC_OK);
    return cache;
}

static size_t kept_nbytes(const hic_cache *cache, uint64_t file_id, size_t offset, size_t nbytes) {
    return hic_cache_kept_nbytes(cache, file_id, (hic_range){offset, nbytes, NULL});
}

static void kept_bytes_are_the_files_own_and_stay_within_the_limit(void **state) {
    (void)state;
    uint64_t seed = 1;
    uint8_t files[2][FILE_NBYTES], got[FILE_NBYTES];
    random_fill(&seed, files, sizeof files);
    hic_cache *cache = new_cache(LIMIT_NBYTES);
    unsigned hit_count = 0;
    for (unsigned i = 0; i < 5000; i++) {
        const uint32_t id = random_below(&seed, 2), nbytes = 1 + random_below(&seed, 200);
        const uint32_t offset = random_below(&seed, FILE_NBYTES - nbytes);
        if (kept_nbytes(cache, id, offset, nbytes) == nbytes) {
            hic_cache_get(cache, id, (hic_range){offset, nbytes, got});
            assert_memory_equal(got, files[id] + offset, nbytes);
            hit_count++;
        }
        hic_cache_put(cache, id, (hic_range){offset, nbytes, files[id] + offset});
        assert_in_range(kept_nbytes(cache, 0, 0, FILE_NBYTES) +
                            kept_nbytes(cache, 1, 0, FILE_NBYTES),
                        1, LIMIT_NBYTES);
    }
    assert_true(hit_count > 100);
    hic_cache_free(cache);
}

static void what_was_used_longest_ago_goes_first(void **state) {
    (void)state;
    uint8_t bytes[400] = {0};
    hic_cache *cache = new_cache(LIMIT_NBYTES);
    hic_cache_put(cache, 1, (hic_range){0, 400, bytes});
    hic_cache_put(cache, 1, (hic_range){1000, 400, bytes});
    hic_cache_get(cache, 1, (hic_range){10, 10, bytes});
    hic_cache_put(cache, 1, (hic_range){2000, 400, bytes});
    assert_int_equal(kept_nbytes(cache, 1, 0, 400), 400);
    assert_int_equal(kept_nbytes(cache, 1, 1000, 400), 0);
    assert_int_equal(kept_nbytes(cache, 1, 2000, 400), 400);
    hic_cache_free(cache);
}

static unsigned change_count;

static void count_change(void *user) {
    (void)user;
    change_count++;
}

static hic_reader *open_shared(memory_file *file, hic_cache *cache) {
    hic_reader_settings settings = settings_from(file);
    settings.path = "shared.hic";
    settings.shared_cache = cache;
    settings.on_change = count_change;
    hic_reader *reader = NULL;
    require(hic_reader_open(&settings, &reader, NULL) == HIC_OK);
    return reader;
}

static void assert_reads_as(hic_reader *reader, raster *source) {
    hic_tile pixels;
    require(read_level(reader, 0, &pixels, &source->arena, NULL) == HIC_OK);
    assert_true(hic_tiles_are_equal(&pixels, &source->pixels));
}

/* Noise with two samples swapped has the same index and statistics. */
static void readers_share_the_bytes_of_one_version(void **state) {
    (void)state;
    uint64_t seed = 2;
    raster source = raster_new(256, 256, 1, HIC_UINT8, SCENE_NOISE, &seed);
    uint8_t *last_row = hic_row(&source.pixels.samples, 0, 255);
    last_row[1] = 7, last_row[2] = 9;
    hic_bytes old = write_file(&source, "METHOD=ZSTD BLOCKSIZE=64");
    memory_file memory = {old.data, .nbytes = old.nbytes};
    memory_file visits[] = {memory, memory};
    hic_reader *stale = open_shared(&memory, NULL);
    hic_cache *cache = new_cache(1 << 20);
    for (size_t i = 0; i < HIC_COUNT(visits); i++) {
        hic_reader *reader = open_shared(&visits[i], cache);
        assert_reads_as(reader, &source);
        hic_reader_close(reader);
    }
    assert_true(visits[0].call_count > 1 && visits[1].call_count == 1);

    last_row[1] = 9, last_row[2] = 7;
    hic_bytes new = write_file(&source, "METHOD=ZSTD BLOCKSIZE=64");
    assert_int_equal(new.nbytes, old.nbytes);
    memory.data = new.data;
    hic_tile pixels;
    assert_int_equal(read_level(stale, 0, &pixels, &source.arena, NULL), HIC_ERROR_CONFLICT);
    assert_true(change_count > 0);
    hic_reader *fresh = open_shared(&memory, cache);
    assert_reads_as(fresh, &source);

    hic_reader_close(fresh);
    hic_reader_close(stale);
    hic_cache_free(cache);
    hic_bytes_free(&old);
    hic_bytes_free(&new);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kept_bytes_are_the_files_own_and_stay_within_the_limit),
        cmocka_unit_test(what_was_used_longest_ago_goes_first),
        cmocka_unit_test(readers_share_the_bytes_of_one_version),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
