#include "support/cases.h"

#include "methods/encoder_registry.h"
#include "support/jpeg_data.h"
#include "support/unit.h"

const file_case file_cases[] = {
    {"METHOD=ZSTD", HIC_CINT16, 1, SCENE_MAP, true, 0},
    {"OVERVIEW_RESAMPLING=CUBIC", HIC_UINT8, 1, SCENE_TERRAIN, true, 0},
    {"METHOD=AUTO", HIC_UINT8, 2, SCENE_SPARSE, false, 0},
    {"METHOD=PALETTE", HIC_UINT8, 1, SCENE_MAP, false, 0},
    {"METHOD=PALETTE", HIC_UINT8, 3, SCENE_NOISE, false, 0},
    {"METHOD=MIXING", HIC_UINT8, 1, SCENE_MAP, true, 0},
    {"METHOD=MIXING", HIC_UINT8, 3, SCENE_TERRAIN, false, 0},
    {"METHOD=HGI", HIC_INT16, 2, SCENE_TERRAIN, true, 0},
    {"METHOD=HGI", HIC_FLOAT32, 1, SCENE_EXTREMES, false, 0},
    {"MAX_Z_ERROR=2", HIC_UINT8, 4, SCENE_TERRAIN, true, 0},
    {"MAX_Z_ERROR=0.5 BACKGROUND_MAX_Z_ERROR=9", HIC_FLOAT64, 1, SCENE_TERRAIN, false, 0},
    {"RATE=12", HIC_INT32, 1, SCENE_NOISE, false, 0},
    {"RATE=8 RATE_SCOPE=TILE", HIC_UINT16, 2, SCENE_NOISE, false, 0},
    {"METHOD=HGI OVERVIEW_RESAMPLING=AVERAGE", HIC_UINT16, 3, SCENE_TERRAIN, false, 0},
    {"INTERLEAVE=BAND OVERVIEW_RESAMPLING=AVERAGE", HIC_UINT8, 5, SCENE_TERRAIN, true, 0},
    {"METHOD=QUAD", HIC_UINT8, 1, SCENE_MAP, false, 0},
    {"METHOD=MRK", HIC_UINT8, 3, SCENE_TERRAIN, false, 0},
    {"METHOD=BITPLANE", HIC_UINT16, 1, SCENE_TERRAIN, false, 0},
    {"METHOD=OBJECT_DCT", HIC_UINT8, 4, SCENE_TERRAIN, true, 0},
    {"METHOD=OBJECT_WAVELET", HIC_UINT16, 1, SCENE_TERRAIN, true, 0},
    /* AUTO picks these two only for tiles that are too large to damage byte by byte. */
    {"METHOD=PALETTE", HIC_UINT8, 1, SCENE_MAP, false, HIC_METHOD_BILEVEL},
    {"METHOD=PALETTE", HIC_UINT8, 3, SCENE_NOISE, false, HIC_METHOD_PALETTE_RGB},
    {"METHOD=JPEG", HIC_UINT8, 3, SCENE_TERRAIN, false, HIC_METHOD_JPEG},
    {"METHOD=JPEG OVERVIEW_RESAMPLING=AVERAGE OVERVIEW_STORAGE=SEPARATE", HIC_UINT8, 3,
     SCENE_TERRAIN, false, HIC_METHOD_JPEG},
};

const size_t file_case_count = HIC_COUNT(file_cases);

/* The JPEG file moves into the raster's arena, so that raster_free is enough. */
static raster decoded_jpeg(jpeg_recipe recipe, uint64_t *seed) {
    jpeg_picture made = jpeg_picture_new(recipe, seed);
    hic_arena *arena = &made.decoded.arena;
    jpeg_picture *kept = hic_arena_take(arena, 1, sizeof *kept);
    hic_jpeg_source *source = hic_arena_take(arena, 1, sizeof *source);
    uint8_t *file = hic_arena_take(arena, made.file.nbytes, 1);
    require(kept && source && file);
    memcpy(file, made.file.data, made.file.nbytes);
    *kept = (jpeg_picture){made.recipe, .file = {file, .nbytes = made.file.nbytes}};
    *source = source_of(kept);
    made.decoded.jpeg = source;
    hic_bytes_free(&made.file);
    hic_bytes_free(&made.part_ends);
    return made.decoded;
}

raster case_raster(const file_case *which, uint32_t width, uint32_t height, uint64_t *seed) {
    if (which->method == HIC_METHOD_JPEG)
        return decoded_jpeg((jpeg_recipe){width, height, which->band_count, .quality = 75,
                                          .luma_columns = 2, .luma_rows = 2, .scene = which->scene},
                            seed);
    raster source = raster_new(width, height, which->band_count, which->type, which->scene, seed);
    source.encoder = hic_encoder_with_id(which->method);
    if (which->method == HIC_METHOD_BILEVEL)
        scene_keep_two_colours(&source.pixels.samples);
    if (which->has_extras) {
        raster_add_masks(&source, 1, seed);
        raster_add_nodata(&source, seed);
        if (which->band_count == 4)
            require(hic_image_set_role(source.image, 3, HIC_ROLE_ALPHA, NULL) == HIC_OK);
    }
    return source;
}
