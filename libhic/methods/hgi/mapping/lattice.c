#include "methods/hgi/mapping/lattice.h"

static unsigned sign_position(hic_sample_type type) { return type == HIC_FLOAT32 ? 31 : 63; }

static int64_t highest_integer(hic_sample_type type) {
    return (INT64_C(1) << (8 * hic_sample_nbytes(type) - hic_is_signed_integer(type))) - 1;
}

static inline uint64_t sample_of(const hgi_lattice *lattice, int64_t highest, uint64_t number) {
    const int64_t key = (int64_t)((uint64_t)lattice->origin + lattice->unit * number);
    if (lattice->form == HGI_SCALED)
        return bits_of_float(lattice->type, scaled_value(lattice, key));
    if (lattice->form == HGI_INTEGER)
        return (uint64_t)HIC_MIN(key, highest);
    if (key < 0)
        return (lattice->gap - (uint64_t)key) | UINT64_C(1) << sign_position(lattice->type);
    return key ? lattice->gap + (uint64_t)key : 0;
}

void hic_hgi_numbers_to_samples(hgi_lattice lattice, uint64_t *numbers, size_t count) {
    const int64_t highest = lattice.form == HGI_INTEGER ? highest_integer(lattice.type) : 0;
    for (size_t i = 0; i < count; i++)
        numbers[i] = sample_of(&lattice, highest, numbers[i]);
}
