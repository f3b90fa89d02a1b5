#include "support/cases.h"

#include "support/unit.h"

const file_case file_cases[] = {
    {"METHOD=ZSTD", HIC_CINT16, 1, SCENE_MAP, true},
    {"OVERVIEW_RESAMPLING=CUBIC", HIC_UINT8, 1, SCENE_TERRAIN, true},
    {"METHOD=AUTO", HIC_UINT8, 2, SCENE_SPARSE, false},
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
