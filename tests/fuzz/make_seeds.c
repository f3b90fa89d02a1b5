/* Writes each target's first inputs, made by the encoder, into a folder named after it. */
#include <stdio.h>
#include <sys/stat.h>

#include "format/metadata_chunk.h"
#include "options/options.h"
#include "support/cases.h"
#include "support/jpeg_data.h"
#include "support/method_checks.h"
#include "support/unit.h"
#include "targets.h"

/* Frees the seed. */
static void save(const char *target, hic_bytes seed) {
    static unsigned count;
    char path[100];
    mkdir(target, 0777);
    (void)snprintf(path, sizeof path, "%s/seed-%u", target, count++);
    FILE *file = fopen(path, "wb");
    require(file && fwrite(seed.data, 1, seed.nbytes, file) == seed.nbytes && fclose(file) == 0);
    hic_bytes_free(&seed);
}

static void save_files(uint64_t *seed) {
    for (size_t i = 0; i < 2 * file_case_count; i++) {
        const bool has_pages = i % 8 == 1;
        raster source =
            case_raster(&file_cases[i / 2], has_pages ? 530 : 35, has_pages ? 2 : 9, seed);
        char options[200];
        (void)snprintf(options, sizeof options, "BLOCKSIZE=%d %s", i % 2 ? 16 : 48,
                       file_cases[i / 2].options);
        save("container", write_file(&source, options));
        raster_free(&source);
    }
}

static void save_metadata(void) {
    hic_image *image = NULL;
    const hic_colour colours[] = {{1, 2, 3, 4}, {5, 6, 7, 8}};
    require(hic_image_new(1, 1, 2, HIC_UINT8, &image, NULL) == HIC_OK);
    hic_image_set_geotransform(image, (double[6]){1, 2, 3, 4, 5, 6}, NULL);
    hic_image_set_gcps(image, &(hic_gcp){.id = "id", .info = "info"}, 1, NULL);
    hic_image_set_palette(image, 0, colours, HIC_COUNT(colours), NULL);
    hic_image_set_nodata(image, 1, (hic_nodata){.real = 7}, NULL);
    hic_image_set_role(image, 1, HIC_ROLE_ALPHA, NULL);
    hic_bytes items = {0};
    hic_put_items(&items, image);
    save("metadata", items);
    hic_image_free(image);
}

static hic_coding some_coding(const hic_encoder *encoder, uint64_t *seed) {
    hic_coding coding = {.quality = 1 + random_below(seed, 100)};
    coding.background_quality = random_below(seed, 2) * (1 + coding.quality / 2);
    if (encoder->variant_option) {
        const hic_option_info *option = hic_option_at(hic_option_named(encoder->variant_option));
        unsigned choice_count = 0;
        while (option->choices[choice_count])
            choice_count++;
        coding.variant = random_below(seed, choice_count);
    }
    const unsigned loss = encoder == &hic_hgi_encoder ? random_below(seed, 6) : 0;
    coding.error_bound = loss == 1 || loss == 2 ? 2 : 0;
    coding.background_bound = loss == 2 ? 9 : 0;
    coding.budget_nbytes = loss == 3 ? 200 : 0;
    return coding;
}

static void save_tile(const hic_encoder *encoder, hic_sample_type type, unsigned round,
                      uint64_t *seed) {
    const uint32_t count = round % 3 ? 1 : 2 + random_below(seed, 3);
    const scene_kind kind = round % SCENE_FLAT;
    const uint32_t largest_side = kind <= SCENE_TERRAIN && type <= HIC_INT16 ? 140 : 24;
    const uint32_t width = 1 + random_below(seed, largest_side);
    const uint32_t height = 1 + random_below(seed, largest_side / 2);
    if (!encoder->method->takes(type, count))
        return;
    hic_arena arena = {0};
    hic_source source = {.samples = scene_new(width, height, count, type, kind, seed, &arena)};
    if (encoder->method->id == HIC_METHOD_BILEVEL)
        scene_keep_two_colours(&source.samples);
    if (encoder->method->id == HIC_METHOD_JPEG)
        source.jpeg = random_jpeg_tile(width, height, count, seed, &arena);
    source.coding = some_coding(encoder, seed);
    if (source.coding.background_bound > 0 || (encoder->method->is_always_lossy && round % 2)) {
        source.object = scene_new(width, height, 1, HIC_UINT8, SCENE_FLAT, seed, &arena);
        for (uint32_t y = 0; y < height; y++)
            memset(hic_row(&source.object, 0, y), y < height / 2, width);
    }
    coded_tile tile = method_encode(encoder, &source);
    hic_bytes input = {0};
    fuzz_put_tile(&input, &source.samples, tile.segments);
    save(encoder->method->name, input);
    hic_segments_free(tile.segments);
    hic_arena_free(&arena);
}

int main(void) {
    uint64_t seed = 1;
    save_files(&seed);
    save_metadata();
    for (unsigned id = 1; id < HIC_METHOD_ID_END; id++)
        for (hic_sample_type type = HIC_UINT8; type <= HIC_CFLOAT64; type++)
            for (unsigned round = 0;
                 hic_encoder_with_id(id) && round < (type == HIC_UINT8 ? 45 : 15); round++)
                save_tile(hic_encoder_with_id(id), type, round, &seed);
    return 0;
}
