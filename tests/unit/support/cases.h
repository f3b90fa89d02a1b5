/* One small file for each method and each feature of the container, for tests of faults and
 * fuzzing. */
#ifndef TESTS_CASES_H
#define TESTS_CASES_H

#include "methods/method.h"
#include "support/rasters.h"

typedef struct file_case {
    const char *options;
    hic_sample_type type;
    uint32_t band_count;
    scene_kind scene;
    bool has_extras;      /* a mask, nodata, and alpha where there are four bands */
    hic_method_id method; /* where the options alone do not lead to it; else 0 */
} file_case;

extern const file_case file_cases[];
extern const size_t file_case_count;

raster case_raster(const file_case *which, uint32_t width, uint32_t height, uint64_t *seed);

#endif
