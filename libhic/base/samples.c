#include "base/samples.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *name;
    size_t nbytes;
    hic_sample_type component;
} types[] = {
    [HIC_UINT8] = {"uint8", 1, HIC_UINT8},         [HIC_INT8] = {"int8", 1, HIC_INT8},
    [HIC_UINT16] = {"uint16", 2, HIC_UINT16},      [HIC_INT16] = {"int16", 2, HIC_INT16},
    [HIC_UINT32] = {"uint32", 4, HIC_UINT32},      [HIC_INT32] = {"int32", 4, HIC_INT32},
    [HIC_UINT64] = {"uint64", 8, HIC_UINT64},      [HIC_INT64] = {"int64", 8, HIC_INT64},
    [HIC_FLOAT32] = {"float32", 4, HIC_FLOAT32},   [HIC_FLOAT64] = {"float64", 8, HIC_FLOAT64},
    [HIC_CINT16] = {"cint16", 4, HIC_INT16},       [HIC_CINT32] = {"cint32", 8, HIC_INT32},
    [HIC_CFLOAT32] = {"cfloat32", 8, HIC_FLOAT32}, [HIC_CFLOAT64] = {"cfloat64", 16, HIC_FLOAT64},
};

static bool is_known(hic_sample_type type) { return type >= HIC_UINT8 && type <= HIC_CFLOAT64; }

size_t hic_sample_nbytes(hic_sample_type type) { return is_known(type) ? types[type].nbytes : 0; }

const char *hic_sample_type_name(hic_sample_type type) {
    return is_known(type) ? types[type].name : NULL;
}

hic_sample_type hic_component_type(hic_sample_type type) { return types[type].component; }

#define FOR_EACH_INTEGER_TYPE(CASE)                                                                \
    CASE(HIC_UINT8, uint8_t, 0, UINT8_MAX)                                                         \
    CASE(HIC_INT8, int8_t, INT8_MIN, INT8_MAX)                                                     \
    CASE(HIC_UINT16, uint16_t, 0, UINT16_MAX)                                                      \
    CASE(HIC_INT16, int16_t, INT16_MIN, INT16_MAX)                                                 \
    CASE(HIC_UINT32, uint32_t, 0, UINT32_MAX)                                                      \
    CASE(HIC_INT32, int32_t, INT32_MIN, INT32_MAX)                                                 \
    CASE(HIC_UINT64, uint64_t, 0, UINT64_MAX)                                                      \
    CASE(HIC_INT64, int64_t, INT64_MIN, INT64_MAX)

#define TO_REALS(name, c_type, lowest, highest)                                                    \
    case name:                                                                                     \
        for (size_t i = 0; i < count; i++)                                                         \
            reals[i] = (double)((const c_type *)samples)[i * step];                                \
        break;

void hic_samples_to_reals(hic_sample_type type, const void *samples, size_t step, size_t count,
                          double *reals) {
    switch (type) {
        FOR_EACH_INTEGER_TYPE(TO_REALS)
        TO_REALS(HIC_FLOAT32, float, 0, 0)
        TO_REALS(HIC_FLOAT64, double, 0, 0)
    default:
        break;
    }
}

#define FROM_REAL(name, c_type, lowest, highest)                                                   \
    case name: {                                                                                   \
        const double rounded = floor(real + 0.5);                                                  \
        const c_type value = rounded >= (double)(highest) ? (highest)                              \
                             : rounded > (double)(lowest) ? (c_type)rounded                        \
                                                          : (lowest);                              \
        memcpy(sample, &value, sizeof value);                                                      \
        break;                                                                                     \
    }

void hic_real_to_sample(hic_sample_type type, double real, void *sample) {
    const float narrow = (float)real;
    switch (type) {
        FOR_EACH_INTEGER_TYPE(FROM_REAL)
    case HIC_FLOAT32:
        memcpy(sample, &narrow, sizeof narrow);
        break;
    default:
        memcpy(sample, &real, sizeof real);
        break;
    }
}
