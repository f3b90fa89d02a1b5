#include "support/cases.h"

#include "support/unit.h"

const file_case file_cases[] = {
    {"METHOD=ZSTD", HIC_CINT16, 1, SCENE_MAP, true},
    {"OVERVIEW_RESAMPLING=CUBIC", HIC_UINT8, 1, SCENE_TERRAIN, true},
    {"METHOD=AUTO", HIC_UINT8, 2, SCENE_SPARSE, false},
    {"METHOD=PALETTE", HIC_UINT8, 1, SCENE_MAP, false},
    {"METHOD=PALETTE", HIC_UINT8, 3, SCENE_NOISE, false},
    {"METHOD=MIXING", HIC_UINT8, 1, SCENE_MAP, true},
    {"METHOD=MIXING", HIC_UINT8, 3, SCENE_TERRAIN, false},
    {"METHOD=HGI", HIC_INT16, 2, SCENE_TERRAIN, true},
    {"METHOD=HGI", HIC_FLOAT32, 1, SCENE_EXTREMES, false},
    {"MAX_Z_ERROR=2", HIC_UINT8, 4, SCENE_TERRAIN, true},
    {"MAX_Z_ERROR=0.5 BACKGROUND_MAX_Z_ERROR=9", HIC_FLOAT64, 1, SCENE_TERRAIN, false},
    {"RATE=12", HIC_INT32, 1, SCENE_NOISE, false},
    {"RATE=8 RATE_SCOPE=TILE", HIC_UINT16, 2, SCENE_NOISE, false},
    {"METHOD=HGI OVERVIEW_RESAMPLING=AVERAGE", HIC_UINT16, 3, SCENE_TERRAIN, false},
    {"INTERLEAVE=BAND OVERVIEW_RESAMPLING=AVERAGE", HIC_UINT8, 5, SCENE_TERRAIN, true},
    {"METHOD=QUAD", HIC_UINT8, 1, SCENE_MAP, false},
    {"METHOD=MRK", HIC_UINT8, 3, SCENE_TERRAIN, false},
    {"METHOD=BITPLANE", HIC_UINT16, 1, SCENE_TERRAIN, false},
    {"METHOD=OBJECT_DCT", HIC_UINT8, 4, SCENE_TERRAIN, true},
    {"METHOD=OBJECT_WAVELET", HIC_UINT16, 1, SCENE_TERRAIN, true},
};

const size_t file_case_count = HIC_COUNT(file_cases);

raster case_raster(const file_case *which, uint32_t width, uint32_t height, uint64_t *seed) {
    raster source = raster_new(width, height, which->band_count, which->type, which->scene, seed);
    if (which->has_extras) {
        raster_add_masks(&source, 1, seed);
        raster_add_nodata(&source, seed);
        if (which->band_count == 4)
            require(hic_image_set_role(source.image, 3, HIC_ROLE_ALPHA, NULL) == HIC_OK);
    }
    return source;
}
