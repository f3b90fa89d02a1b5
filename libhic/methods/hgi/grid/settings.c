#include "methods/hgi/grid/settings.h"

#include <string.h>

#include "methods/hgi/rans/codes.h"

enum { ORDER_BITS = 2, COARSENESS_BITS = 3, FAMILY_BITS = 3, CORRECTION_BITS = 16 };

/* A flag; then, if any change is not 0, all of them in the shortest Exp-Golomb code. */
static bool put_changes(hic_bit_writer *writer, const int32_t *changes, unsigned count) {
    unsigned lengths[1 << ORDER_BITS] = {0};
    unsigned best = 0;
    for (unsigned order = 0; order < HIC_COUNT(lengths); order++) {
        for (unsigned i = 0; i < count; i++)
            lengths[order] += hgi_golomb_length(hgi_fold(changes[i]), order);
        best = lengths[order] < lengths[best] ? order : best;
    }
    const bool has_changes = lengths[0] > count;
    hic_put_bits(writer, has_changes, 1);
    if (has_changes) {
        hic_put_bits(writer, best, ORDER_BITS);
        for (unsigned i = 0; i < count; i++)
            hgi_put_golomb(writer, hgi_fold(changes[i]), best);
    }
    return has_changes;
}

static bool get_changes(hic_bit_reader *reader, int32_t *changes, unsigned count) {
    if (!hic_get_bits(reader, 1))
        return false;
    const unsigned order = hic_get_bits(reader, ORDER_BITS);
    for (unsigned i = 0; i < count; i++)
        changes[i] = (int16_t)hgi_unfold(hgi_get_golomb(reader, order));
    return true;
}

static void put_quantiser(hic_bit_writer *writer, hgi_quantiser inherited, hgi_quantiser steps) {
    const bool has_changed = memcmp(&inherited, &steps, sizeof steps) != 0;
    hic_put_bits(writer, has_changed, 1);
    if (has_changed) {
        hic_put_gamma(writer, hgi_fold((int32_t)(steps.first - inherited.first)));
        hic_put_gamma(writer, hgi_fold((int32_t)(steps.second - steps.first)));
        hic_put_gamma(writer, steps.split);
    }
}

static bool get_quantiser(hic_bit_reader *reader, hgi_quantiser *steps) {
    if (hic_get_bits(reader, 1)) {
        steps->first += (uint32_t)hgi_unfold(hic_get_gamma(reader));
        steps->second = steps->first + (uint32_t)hgi_unfold(hic_get_gamma(reader));
        steps->split = hic_get_gamma(reader);
    }
    return steps->first <= HGI_MAX_STEP && steps->second <= HGI_MAX_STEP;
}

static bool is_anchor(hgi_plane_id id, unsigned tap) { return hic_hgi_anchor_of(id, tap) == tap; }

static void put_weights(hic_bit_writer *writer, hgi_plane_id id, const hgi_pass *inherited,
                        const hgi_pass *pass) {
    int32_t changes[HGI_MAX_TAPS];
    unsigned count = 0;
    uint32_t used_bits = 1 << HGI_MAX_COARSENESS;
    for (unsigned tap = 0; tap < hic_hgi_tap_count(id); tap++)
        if (!is_anchor(id, tap)) {
            changes[count] = (int16_t)(pass->weights[tap] - inherited->weights[tap]);
            used_bits |= (uint32_t)changes[count++];
        }
    const unsigned coarseness = (unsigned)__builtin_ctz(used_bits);
    for (unsigned i = 0; i < count; i++)
        changes[i] >>= coarseness;
    if (put_changes(writer, changes, count))
        hic_put_bits(writer, coarseness, COARSENESS_BITS);
}

static void get_weights(hic_bit_reader *reader, hgi_plane_id id, hgi_pass *pass) {
    unsigned taps[HGI_MAX_TAPS];
    unsigned count = 0;
    for (unsigned tap = 0; tap < hic_hgi_tap_count(id); tap++)
        if (!is_anchor(id, tap))
            taps[count++] = tap;
    int32_t changes[HGI_MAX_TAPS];
    if (get_changes(reader, changes, count)) {
        const int32_t unit = 1 << hic_get_bits(reader, COARSENESS_BITS);
        for (unsigned i = 0; i < count; i++)
            hic_hgi_change_weight(id, taps[i], changes[i] * unit, pass);
    }
}

static void put_scale(hic_bit_writer *writer, hgi_plane_id id, const hgi_pass *inherited,
                      const hgi_pass *pass) {
    const unsigned count = hic_hgi_scale_tap_count(id);
    int32_t changes[HGI_MAX_TAPS];
    for (unsigned tap = 0; tap < count; tap++)
        changes[tap] = pass->scale_roots[tap] - inherited->scale_roots[tap];
    put_changes(writer, changes, count);
    hic_put_gamma(writer, hgi_fold(pass->context_bias - inherited->context_bias));
    hic_put_bits(writer, pass->family != inherited->family, 1);
    if (pass->family != inherited->family)
        hic_put_bits(writer, pass->family, FAMILY_BITS);
}

static bool get_scale(hic_bit_reader *reader, hgi_plane_id id, hgi_pass *pass) {
    const unsigned count = hic_hgi_scale_tap_count(id);
    int32_t changes[HGI_MAX_TAPS];
    if (get_changes(reader, changes, count))
        for (unsigned tap = 0; tap < count; tap++) {
            const int32_t root = pass->scale_roots[tap] + changes[tap];
            if (root < 0 || root > HGI_MAX_SCALE_ROOT)
                return false;
            pass->scale_roots[tap] = (uint8_t)root;
        }
    const int64_t bias = (int64_t)pass->context_bias + hgi_unfold(hic_get_gamma(reader));
    pass->context_bias = (int)bias;
    if (hic_get_bits(reader, 1))
        pass->family = hic_get_bits(reader, FAMILY_BITS);
    return bias >= -HGI_MAX_CONTEXT_BIAS && bias <= HGI_MAX_CONTEXT_BIAS;
}

void hic_hgi_put_pass(hic_bit_writer *writer, hgi_plane_id id, const hgi_pass *inherited,
                      const hgi_pass *pass) {
    if (id.level->grid->has_means)
        hic_put_bits(writer, pass->quantiser.first, 1);
    else
        put_quantiser(writer, inherited->quantiser, pass->quantiser);
    put_weights(writer, id, inherited, pass);
    if (!hgi_is_silent(pass))
        put_scale(writer, id, inherited, pass);
}

bool hic_hgi_get_pass(hic_bit_reader *reader, hgi_plane_id id, hgi_pass *pass) {
    if (id.level->grid->has_means)
        pass->quantiser.first = pass->quantiser.second = hic_get_bits(reader, 1);
    else if (!get_quantiser(reader, &pass->quantiser))
        return false;
    get_weights(reader, id, pass);
    return hgi_is_silent(pass) || get_scale(reader, id, pass);
}

void hic_hgi_put_corrections(hic_bit_writer *writer, const hgi_level *level, uint32_t band) {
    const int16_t *corrections = level->corrections[band];
    const uint32_t block_count = level->width * level->height;
    uint32_t count = 0;
    for (size_t i = 0; i < block_count; i++)
        count += corrections[i] != 0;
    hic_put_gamma(writer, count);
    for (uint32_t i = 0, start = 0; count > 0; i++)
        if (corrections[i]) {
            hic_put_gamma(writer, i - start);
            hic_put_bits(writer, (uint16_t)corrections[i], CORRECTION_BITS);
            start = i + 1;
            count--;
        }
}

hic_status hic_hgi_get_corrections(hic_bit_reader *reader, const hgi_grid *grid, unsigned number,
                                   const int16_t **corrections, hic_work *work) {
    const size_t block_count =
        (size_t)hic_level_side(grid->width, number + 1) * hic_level_side(grid->height, number + 1);
    uint32_t count = hic_get_gamma(reader);
    if (count == 0)
        return HIC_OK;
    int16_t *found = hic_arena_take_zeroed(&work->arena, block_count, sizeof *found);
    if (!found)
        return hic_no_memory(&work->error);
    for (uint64_t at = 0; count > 0; count--, at++) {
        at += hic_get_gamma(reader);
        if (at >= block_count)
            return hic_damaged(&work->error, "a correction lies outside the tile");
        found[at] = (int16_t)hic_get_bits(reader, CORRECTION_BITS);
    }
    *corrections = found;
    return HIC_OK;
}
