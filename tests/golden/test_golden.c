/* libhic reads every golden file with both sets of kernels, and has the specification's tables. */
#include <inttypes.h>
#include <stdio.h>
#include <xxhash.h>

#include "format/metadata_dictionary.h"
#include "methods/bilevel/weights.h"
#include "methods/hgi/kernels/distributions.h"
#include "methods/palette/model/priors.h"
#include "support/environment.h"
#include "support/rasters.h"
#include "support/unit.h"

enum { MAX_LINE = 1024 };

/* Automake tells its tests where the source is. The text lasts until the next call. */
static const char *source_path(const char *path) {
    static char whole[4096];
    const char *top = getenv("srcdir");
    (void)snprintf(whole, sizeof whole, "%s/%s", top ? top : ".", path);
    return whole;
}

static FILE *open_source_file(const char *path) {
    FILE *file = fopen(source_path(path), "r");
    if (!file)
        fail_msg("cannot open %s", source_path(path));
    return file;
}

/* Passes over comments. Returns false at the end. */
static bool read_line(FILE *file, char line[MAX_LINE]) {
    while (fgets(line, MAX_LINE, file))
        if (line[0] != '#')
            return true;
    return false;
}

/* Appends the hash of `content` as text, and frees it. */
static void put_hash(hic_bytes *text, hic_bytes *content) {
    char word[20];
    (void)snprintf(word, sizeof word, " %016" PRIx64, XXH3_64bits(content->data, content->nbytes));
    hic_put_bytes(text, word, strlen(word));
    hic_bytes_free(content);
}

static void put_items(hic_bytes *out, const hic_image *image, uint32_t band) {
    const hic_item *item = NULL;
    for (size_t i = 0; (item = hic_image_item(image, band, i)) != NULL; i++) {
        hic_put_string(out, item->domain);
        hic_put_string(out, item->key);
        hic_put_bytes(out, item->value, item->value_nbytes + 1);
    }
    hic_put_u8(out, '\n');
}

/* As description_of in hashes.py. */
static hic_bytes description_of(const hic_reader *reader, const hic_file_info *info) {
    const hic_image *image = hic_reader_image(reader);
    const uint32_t sizes[] = {image->width, image->height, image->band_count, image->mask_count,
                              info->tile_size};
    const double loss[] = {info->largest_error, info->error_bound, info->background_bound};
    hic_bytes out = {0};
    hic_put_bytes(&out, sizes, sizeof sizes);
    hic_put_string(&out, hic_sample_type_name(image->type));
    hic_put_bytes(&out, loss, sizeof loss);
    put_items(&out, image, HIC_WHOLE_IMAGE);
    for (uint32_t band = 0; band < image->band_count; band++)
        put_items(&out, image, band);
    HIC_STRUCT(hic_statistics, figures);
    for (uint32_t band = 0; band < image->band_count; band++)
        if (hic_reader_statistics(reader, band, &figures)) {
            hic_put_bytes(&out, &figures.valid_count, sizeof figures.valid_count);
            hic_put_f64(&out, figures.minimum);
            hic_put_f64(&out, figures.maximum);
        }
    return out;
}

static hic_bytes pixels_of(hic_reader *reader, uint32_t level) {
    hic_arena arena = {0};
    hic_tile tile;
    hic_error error;
    if (read_level(reader, level, &tile, &arena, &error) != HIC_OK)
        fail_msg("%s", error.message);
    hic_bytes out = {0};
    const hic_planes sets[] = {tile.samples, tile.masks};
    for (const hic_planes *planes = sets; planes < sets + HIC_COUNT(sets); planes++)
        for (uint32_t plane = 0; plane < planes->count; plane++)
            hic_put_bytes(&out, planes->data[plane], planes->row_stride * planes->height);
    hic_arena_free(&arena);
    return out;
}

static void check_file(const char *line) {
    const int name_nbytes = (int)strcspn(line, " ");
    char path[MAX_LINE + 32];
    (void)snprintf(path, sizeof path, "tests/golden/files/%.*s.hic", name_nbytes, line);
    hic_reader *reader = open_path(source_path(path));
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(reader, &info);

    hic_bytes found = {0};
    hic_put_bytes(&found, line, (size_t)name_nbytes);
    hic_bytes content = description_of(reader, &info);
    put_hash(&found, &content);
    for (uint32_t level = 0; level < info.level_count; level++) {
        content = pixels_of(reader, level);
        put_hash(&found, &content);
    }
    hic_put_string(&found, "\n");
    assert_string_equal((const char *)found.data, line);
    hic_bytes_free(&found);
    hic_reader_close(reader);
}

static void every_golden_file_reads_as_it_did(void **state) {
    (void)state;
    const hic_cpu best = hic_detect_cpu();
    for (hic_cpu cpu = HIC_CPU_PORTABLE; cpu <= best; cpu++) {
        choose_kernels(hic_cpu_name(cpu));
        assert_int_equal(hic_detect_cpu(), cpu);
        FILE *lines = open_source_file("tests/golden/hashes.txt");
        size_t count = 0;
        for (char line[MAX_LINE]; read_line(lines, line); count++)
            check_file(line);
        assert_true(count > 0);
        (void)fclose(lines);
    }
}

/* Numbers in decimal go into `item_nbytes` each; with 0, pairs of hexadecimal digits into bytes. */
static void assert_table_is(const char *path, size_t item_nbytes, const void *built_in,
                            size_t nbytes) {
    FILE *file = open_source_file(path);
    hic_bytes table = {0};
    for (char line[MAX_LINE]; read_line(file, line);)
        for (char *next = line; *next != '\n';)
            if (item_nbytes) {
                const unsigned long number = strtoul(next, &next, 10);
                hic_put_bytes(&table, &number, item_nbytes);
            } else {
                hic_put_u8(&table, (uint8_t)strtoul((char[]){next[0], next[1], 0}, NULL, 16));
                next += 2;
            }
    assert_int_equal(table.nbytes, nbytes);
    assert_memory_equal(table.data, built_in, nbytes);
    hic_bytes_free(&table);
    (void)fclose(file);
}

static void put_widened(hic_bytes *out, const void *weights, size_t count) {
    for (size_t i = 0; i < count; i++)
        hic_put_bytes(out, &(int16_t){((const int8_t *)weights)[i]}, sizeof(int16_t));
}

static void the_networks_are_those_of_the_specification(void **state) {
    (void)state;
    hic_bytes numbers = {0};
    for (size_t i = 0; i < NETWORK_COUNT; i++) {
        const network_weights *network = &hic_bilevel_weights[i];
        put_widened(&numbers, network->weights, sizeof network->weights);
        hic_put_bytes(&numbers, network->biases, sizeof network->biases);
        put_widened(&numbers, network->output_weights, sizeof network->output_weights);
        hic_put_bytes(&numbers, network->output_biases, sizeof network->output_biases);
    }
    assert_table_is("docs/format/bilevel_weights.txt", 2, numbers.data, numbers.nbytes);
    hic_bytes_free(&numbers);
}

/* No set of small files could reach every entry of these. */
static void the_tables_are_those_of_the_specification(void **state) {
    (void)state;
    assert_table_is("docs/format/metadata_dictionary.txt", 0, hic_metadata_phrases,
                    sizeof hic_metadata_phrases - 1);
    assert_table_is("docs/format/palette_probabilities.txt", 2, hic_palette_priors,
                    sizeof hic_palette_priors);
    assert_table_is("docs/format/palette_contexts.txt", 1, hic_palette_prior_of,
                    sizeof hic_palette_prior_of);
    hic_bytes tokens = {0};
    for (unsigned family = 0; family < HGI_FAMILY_COUNT; family++)
        for (size_t slot = HGI_SLOT_COUNT; slot < (size_t)HGI_TABLE_COUNT * HGI_SLOT_COUNT; slot++)
            hic_put_u8(&tokens, (uint8_t)(hic_hgi_slots(family)[slot] >> 24));
    assert_int_equal(XXH3_64bits(tokens.data, tokens.nbytes), UINT64_C(0x6b850449fb2e5118));
    hic_bytes_free(&tokens);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_golden_file_reads_as_it_did),
        cmocka_unit_test(the_tables_are_those_of_the_specification),
        cmocka_unit_test(the_networks_are_those_of_the_specification),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
