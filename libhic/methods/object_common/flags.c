#include "methods/object_common/flags.h"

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
            flags[x >> shift] |= bytes[x] != 0;
    }
}

void hic_flags_mark(const hic_flags *flags, const hic_planes *bytes, unsigned shift) {
    for (uint32_t plane = 0; plane < bytes->count; plane++)
        for (uint32_t y = 0; y < bytes->height; y++)
            mark_row(hic_row(bytes, plane, y), bytes->width, shift,
                     hic_flags_row(flags, y >> shift));
}

bool hic_flags_copy(const hic_flags *flags, hic_flags *copy, hic_arena *arena) {
    if (!hic_flags_new(copy, flags->width, flags->height, arena))
        return false;
    memcpy(copy->values, flags->values, hic_flags_area(flags));
    return true;
}

bool hic_flags_reduce(const hic_flags *flags, unsigned shift, hic_flags *reduced,
                      hic_arena *arena) {
    if (!hic_flags_new(reduced, hic_level_side(flags->width, shift),
                       hic_level_side(flags->height, shift), arena))
        return false;
    for (uint32_t y = 0; y < flags->height; y++)
        mark_row(hic_flags_row(flags, y), flags->width, shift, hic_flags_row(reduced, y >> shift));
    return true;
}

bool hic_flags_grow(const hic_flags *flags, bool across, bool down, hic_arena *arena) {
    const size_t width = flags->width;
    const size_t stride = width + 2;
    const hic_arena_mark mark = hic_arena_here(arena);
    uint8_t *framed = hic_arena_take_zeroed(arena, stride, (size_t)flags->height + 2);
    if (!framed)
        return false;
    for (uint32_t y = 0; y < flags->height; y++)
        memcpy(framed + (y + 1) * stride + 1, hic_flags_row(flags, y), width);
    for (uint32_t y = 0; y < flags->height; y++)
        for (size_t near_y = y + 1 - down; near_y <= y + 1 + down; near_y++) {
            uint8_t *restrict row = hic_flags_row(flags, y);
            const uint8_t *near = framed + near_y * stride + 1;
            for (size_t x = 0; x < width; x++)
                row[x] |= (near - across)[x] | near[x] | (near + across)[x];
        }
    hic_arena_rewind(arena, mark);
    return true;
}

static void invert(const hic_flags *flags) {
    for (size_t at = 0; at < hic_flags_area(flags); at++)
        flags->values[at] ^= 1;
}

bool hic_flags_shrink(const hic_flags *flags, hic_arena *arena) {
    invert(flags);
    const bool is_done = hic_flags_grow(flags, true, true, arena);
    invert(flags);
    return is_done;
}

size_t hic_flags_count(const hic_flags *flags) {
    size_t count = 0;
    for (size_t at = 0; at < hic_flags_area(flags); at++)
        count += flags->values[at];
    return count;
}
