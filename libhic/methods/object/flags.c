#include "methods/object/flags.h"

#include <string.h>

#include "base/sizes.h"

bool hic_flags_new(hic_flags *flags, uint32_t width, uint32_t height, hic_arena *arena) {
    *flags = (hic_flags){width, height, hic_arena_take_zeroed(arena, width, height)};
    return flags->values;
}

static void mark_row(const uint8_t *restrict bytes, size_t count, unsigned shift,
                     uint8_t *restrict flags) {
    if (shift == 1) { /* the common case, in a form that is vectorised */
        for (size_t x = 0; x < count / 2; x++)
            flags[x] |= (bytes[2 * x] | bytes[2 * x + 1]) != 0;
        flags[(count - 1) / 2] |= bytes[count - 1] != 0;
    } else {
        for (size_t x = 0; x < count; x++)
            if (bytes[x])
                flags[x >> shift] = 1;
    }
}

void hic_flags_mark(const hic_flags *flags, const hic_planes *bytes, unsigned shift) {
    for (uint32_t plane = 0; plane < bytes->count; plane++)
        for (uint32_t y = 0; y < bytes->height; y++)
            mark_row(hic_row(bytes, plane, y), bytes->width, shift,
                     hic_flags_row(flags, y >> shift));
}

bool hic_flags_reduce(const hic_flags *flags, unsigned shift, hic_flags *reduced,
                      hic_arena *arena) {
    const hic_flags fine = *flags;
    if (!hic_flags_new(reduced, hic_level_side(fine.width, shift),
                       hic_level_side(fine.height, shift), arena))
        return false;
    for (uint32_t y = 0; y < fine.height; y++)
        mark_row(hic_flags_row(&fine, y), fine.width, shift, hic_flags_row(reduced, y >> shift));
    return true;
}

bool hic_flags_spread(const hic_flags *flags, uint8_t value, hic_arena *arena) {
    const size_t width = flags->width;
    const size_t stride = width + 2;
    const hic_arena_mark mark = hic_arena_here(arena);
    /* Which flags have the value, inside a frame of zeros. */
    uint8_t *framed = hic_arena_take_zeroed(arena, stride, (size_t)flags->height + 2);
    if (!framed)
        return false;
    for (uint32_t y = 0; y < flags->height; y++) {
        const uint8_t *row = hic_flags_row(flags, y);
        for (size_t x = 0; x < width; x++)
            framed[(y + 1) * stride + x + 1] = row[x] == value;
    }
    for (uint32_t y = 0; y < flags->height; y++) {
        uint8_t *restrict row = hic_flags_row(flags, y);
        for (size_t x = 0; x < width; x++) {
            uint8_t is_near = 0;
            for (size_t neighbour = 0; neighbour < 9; neighbour++)
                is_near |= framed[(y + neighbour / 3) * stride + x + neighbour % 3];
            row[x] = is_near == value;
        }
    }
    hic_arena_rewind(arena, mark);
    return true;
}

size_t hic_flags_count(const hic_flags *flags) {
    size_t count = 0;
    for (size_t at = 0; at < hic_flags_area(flags); at++)
        count += flags->values[at];
    return count;
}
