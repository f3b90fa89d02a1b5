/* Writes each target's first inputs, made by the encoder, into a folder named after it. */
#include <stdio.h>

#include "base/platform/files.h"
#include "format/metadata_chunk.h"
#include "host_common/profiles.h"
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
    hic_make_folder(target);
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

static void save_jpeg_files(uint64_t *seed) {
    for (int i = 0; i < 24; i++) {
        const jpeg_recipe recipe = {FUZZ_JPEG_WIDTH,
                                    FUZZ_JPEG_HEIGHT,
                                    i % 4 ? 3 : 1,
                                    .quality = 20 + 3 * i,
                                    .luma_columns = 1 + (i % 4 > 1),
                                    .luma_rows = 1 + (i % 4 > 2),
                                    .restart_interval = i % 5,
                                    .is_progressive = i % 3 == 1,
                                    .is_arithmetic = i % 7 == 2,
                                    .scene = SCENE_TERRAIN};
        jpeg_picture picture = jpeg_picture_new(recipe, seed);
        hic_bytes input = {0};
        hic_put_u8(&input, (uint8_t)recipe.band_count);
        hic_put_bytes(&input, picture.file.data, picture.file.nbytes);
        save("jpeg_source", input);
        jpeg_picture_free(&picture);
    }
}

static void save_profiles(void) {
    static const char *const items[][3] = {{"", "EXIF_Make", "maker"},
                                           {"", "EXIF_Orientation", "6"},
                                           {"", "EXIF_XResolution", "(72)"},
                                           {"", "EXIF_ExifVersion", "0230"},
                                           {"", "EXIF_ExposureBiasValue", "(-0.5)"},
                                           {"", "EXIF_GPSLatitude", "(51) (30) (1.5)"},
                                           {"", "EXIF_GPSVersionID", "0x02 0x02 0x00 0x00"},
                                           {"IPTC", "Keywords", "map;river"},
                                           {"IPTC", "City", "Самара"}};
    hic_image *image = NULL;
    require(hic_image_new(1, 1, 1, HIC_UINT8, &image, NULL) == HIC_OK);
    for (size_t i = 0; i < HIC_COUNT(items); i++)
        require(hic_image_set_text(image, HIC_WHOLE_IMAGE, items[i][0], items[i][1], items[i][2],
                                   NULL) == HIC_OK);
    hic_bytes exif = {0}, iptc = {0}, tiff = {0}, photoshop = {0};
    require(host_get_profile(image, HOST_PROFILE_EXIF, &exif.data, &exif.nbytes, NULL) == HIC_OK);
    require(host_get_profile(image, HOST_PROFILE_IPTC, &iptc.data, &iptc.nbytes, NULL) == HIC_OK);
    require(exif.data && iptc.data && iptc.nbytes < 256);
    hic_put_bytes(&tiff, exif.data + HOST_EXIF_PREFIX_NBYTES,
                  exif.nbytes - HOST_EXIF_PREFIX_NBYTES);
    /* IPTC's resource, without a name, and all but the last byte of its length. */
    hic_put_bytes(&photoshop, "8BIM\4\4\0\0\0\0\0", 11);
    hic_put_u8(&photoshop, (uint8_t)iptc.nbytes);
    hic_put_bytes(&photoshop, iptc.data, iptc.nbytes);
    save("profiles", exif);
    save("profiles", iptc);
    save("profiles", tiff);
    save("profiles", photoshop);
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
    save_jpeg_files(&seed);
    save_profiles();
    for (unsigned id = 1; id < HIC_METHOD_ID_END; id++)
        for (hic_sample_type type = HIC_UINT8; type <= HIC_CFLOAT64; type++)
            for (unsigned round = 0;
                 hic_encoder_with_id(id) && round < (type == HIC_UINT8 ? 45 : 15); round++)
                save_tile(hic_encoder_with_id(id), type, round, &seed);
    return 0;
}
