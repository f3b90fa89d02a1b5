#include "support/method_checks.h"

#include <math.h>

#include "methods/selection/method_selection.h"
#include "support/rasters.h"
#include "support/unit.h"

/* Leaves a pattern in the arena, so that a method that counts on its content is caught. */
static hic_work poisoned_work(hic_cpu cpu, int pattern) {
    enum { POISONED_NBYTES = 256 << 10 };
    hic_work work = {.cpu = cpu};
    void *memory = hic_arena_take(&work.arena, POISONED_NBYTES, 1);
    require(memory);
    memset(memory, pattern, POISONED_NBYTES);
    hic_arena_rewind(&work.arena, (hic_arena_mark){0});
    return work;
}

static coded_tile encode_on(const hic_encoder *encoder, const hic_source *source, hic_work work) {
    coded_tile tile = {0};
    if (encoder->encode(source, tile.segments, &work) != HIC_OK)
        fail_msg("%s cannot encode: %s", encoder->method->name, work.error.message);
    hic_arena_free(&work.arena);
    return tile;
}

/* Those below the best. Where that is the portable one, it runs again on other poisoned memory. */
static bool is_other_level(hic_cpu cpu) {
    return cpu == HIC_CPU_PORTABLE || cpu < hic_detect_cpu();
}

coded_tile method_encode(const hic_encoder *encoder, const hic_source *source) {
    const coded_tile best = encode_on(encoder, source, poisoned_work(hic_detect_cpu(), 0x5a));
    for (hic_cpu cpu = HIC_CPU_PORTABLE; is_other_level(cpu); cpu++) {
        coded_tile other = encode_on(encoder, source, poisoned_work(cpu, 0xc3));
        for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
            assert_same_bytes(&best.segments[i], &other.segments[i]);
        }
        hic_segments_free(other.segments);
    }
    return best;
}

/* Each cell is the rounded mean of the valid ones among its four, and valid if any is. */
static hic_source averaged(const hic_source *fine, hic_arena *arena) {
    const hic_planes *samples = &fine->samples;
    const hic_source coarse = {.samples = scene_decimated(samples, 1, arena),
                               .valid = scene_decimated(&fine->valid, 1, arena)};
    for (uint32_t plane = 0; plane < samples->count; plane++)
        for (uint32_t y = 0; y < samples->height; y += 2)
            for (uint32_t x = 0; x < samples->width; x += 2) {
                double sum = 0;
                unsigned count = 0;
                for (uint32_t row = y; row < HIC_MIN(y + 2, samples->height); row++)
                    for (uint32_t column = x; column < HIC_MIN(x + 2, samples->width); column++)
                        if (!fine->valid.count || *sample_at(&fine->valid, plane, column, row)) {
                            sum += real_at(samples, plane, column, row);
                            count++;
                        }
                hic_real_to_sample(samples->type, floor(sum / HIC_MAX(count, 1) + 0.5),
                                   sample_at(&coarse.samples, plane, x / 2, y / 2));
                if (coarse.valid.count)
                    *sample_at(&coarse.valid, plane, x / 2, y / 2) = count > 0;
            }
    return coarse;
}

/* The samples and validity that a method's level should have. */
static hic_source source_at(const hic_method *method, const hic_source *source, unsigned level,
                            hic_arena *arena) {
    if (!method->has_mean_levels)
        return (hic_source){.samples = scene_decimated(&source->samples, level, arena),
                            .valid = scene_decimated(&source->valid, level, arena)};
    hic_source reduced = *source;
    for (unsigned i = 0; i < level; i++)
        reduced = averaged(&reduced, arena);
    return reduced;
}

static hic_target tight_target(const hic_method *method, const hic_source *source, unsigned level,
                               hic_arena *arena) {
    hic_target target = {
        source->samples.width, source->samples.height, level,
        scene_decimated(&source->samples, level, arena),
        scene_decimated(&source->valid, method->has_mean_levels ? 0 : level, arena)};
    hic_planes *planes = &target.samples;
    planes->row_stride = hic_row_nbytes(planes);
    for (uint32_t plane = 0; plane < planes->count; plane++) {
        planes->data[plane] = hic_arena_take_zeroed(arena, planes->height, planes->row_stride);
        require(planes->data[plane]);
    }
    return target;
}

static hic_status decode_on(const hic_encoder *encoder, const coded_tile *tile,
                            const hic_target *target, hic_work work) {
    hic_cursor cursors[HIC_SEGMENT_COUNT] = {0};
    for (unsigned i = 0; i + target->level < HIC_SEGMENT_COUNT; i++) {
        const size_t nbytes = tile->segments[i].nbytes;
        void *tight = hic_arena_take(&work.arena, nbytes, 1);
        require(tight);
        if (nbytes)
            memcpy(tight, tile->segments[i].data, nbytes);
        cursors[i] = hic_cursor_on(tight, nbytes);
    }
    const hic_status status = encoder->method->decode(cursors, target, &work);
    hic_arena_free(&work.arena);
    return status;
}

static void assert_valid_samples_equal(const hic_planes *a, const hic_planes *b,
                                       const hic_planes *valid) {
    if (hic_planes_are_equal(a, b))
        return;
    const size_t nbytes = hic_sample_nbytes(a->type);
    for (uint32_t plane = 0; plane < a->count; plane++)
        for (uint32_t y = 0; y < a->height; y++)
            for (uint32_t x = 0; x < a->width; x++)
                if ((!valid->count || *sample_at(valid, plane, x, y)) &&
                    memcmp(sample_at(a, plane, x, y), sample_at(b, plane, x, y), nbytes) != 0)
                    fail_msg("%s %u x %u x %u differs at %u,%u of band %u",
                             hic_sample_type_name(a->type), a->width, a->height, a->count, x, y,
                             plane);
}

hic_planes method_decode(const hic_encoder *encoder, const hic_source *source,
                         const coded_tile *tile, unsigned level, hic_arena *arena) {
    const unsigned coded_level = encoder->method->has_levels ? level : 0;
    const hic_target best = tight_target(encoder->method, source, coded_level, arena);
    assert_int_equal(decode_on(encoder, tile, &best, poisoned_work(hic_detect_cpu(), 0x11)),
                     HIC_OK);
    const hic_source expected = source_at(encoder->method, source, coded_level, arena);
    for (hic_cpu cpu = HIC_CPU_PORTABLE; is_other_level(cpu); cpu++) {
        const hic_target other = tight_target(encoder->method, source, coded_level, arena);
        assert_int_equal(decode_on(encoder, tile, &other, poisoned_work(cpu, 0xee)), HIC_OK);
        assert_valid_samples_equal(&best.samples, &other.samples, &expected.valid);
    }
    return scene_decimated(&best.samples, level - coded_level, arena);
}

const hic_encoder *selected_encoder(const hic_source *source) {
    hic_work work = {.cpu = hic_detect_cpu()};
    hic_method_selection selection;
    require(hic_select_method(source, &selection, &work) == HIC_OK);
    hic_arena_free(&work.arena);
    return selection.encoder;
}

size_t check_lossless(const hic_encoder *encoder, const hic_source *source) {
    hic_arena arena = {0};
    coded_tile tile = method_encode(encoder, source);
    for (unsigned level = 0; level < (encoder->method->has_levels ? HIC_SEGMENT_COUNT : 1);
         level++) {
        const hic_planes found = method_decode(encoder, source, &tile, level, &arena);
        const hic_source expected = source_at(encoder->method, source, level, &arena);
        assert_valid_samples_equal(&found, &expected.samples, &expected.valid);
    }
    const size_t nbytes = hic_segments_nbytes(tile.segments);
    hic_segments_free(tile.segments);
    hic_arena_free(&arena);
    return nbytes;
}

void check_survives_damage(const hic_encoder *encoder, const hic_source *source, uint64_t *seed) {
    hic_arena arena = {0};
    coded_tile tile = method_encode(encoder, source);
    const hic_target target = tight_target(encoder->method, source, 0, &arena);
    for (int trial = 0; trial < 24; trial++) {
        hic_bytes *segment =
            &tile.segments[encoder->method->has_levels ? trial % HIC_SEGMENT_COUNT : 0];
        const size_t nbytes = segment->nbytes;
        if (!nbytes)
            continue;
        /* Half of the flips fall near the start, where tables and lengths are. */
        const size_t at = random_below(seed, (uint32_t)(trial % 2 ? nbytes : HIC_MIN(nbytes, 16)));
        const uint8_t flip = (uint8_t)(1 + random_below(seed, 255));
        segment->data[at] ^= flip;
        segment->nbytes = trial % 5 == 4 ? at : nbytes;
        const hic_work work = {.cpu = HIC_MIN((hic_cpu)(trial % 4), hic_detect_cpu())};
        const hic_status status = decode_on(encoder, &tile, &target, work);
        assert_true(status == HIC_OK || status == HIC_ERROR_DAMAGED);
        segment->nbytes = nbytes;
        segment->data[at] ^= flip;
    }
    hic_segments_free(tile.segments);
    hic_arena_free(&arena);
}

static uint32_t awkward_side(uint64_t *seed) {
    static const uint32_t sides[] = {1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 31, 33, 63, 64, 65, 67, 130};
    return sides[random_below(seed, HIC_COUNT(sides))];
}

void check_lossless_method(const hic_encoder *encoder, hic_coding coding) {
    uint64_t seed = encoder->method->id;
    unsigned checked_count = 0;
    for (hic_sample_type type = HIC_UINT8; type <= HIC_CFLOAT64; type++)
        for (unsigned round = 0; round < (type == HIC_UINT8 ? 20 : 4) * SCENE_KIND_COUNT; round++) {
            const uint32_t count = round / SCENE_KIND_COUNT % 2 ? 2 + random_below(&seed, 4) : 1;
            if (!encoder->method->takes(type, count))
                continue;
            const bool is_large = type <= HIC_UINT16 && round < SCENE_KIND_COUNT;
            const uint32_t width = is_large ? 512 : awkward_side(&seed);
            const uint32_t height = is_large ? 512 - round : awkward_side(&seed);
            hic_arena arena = {0};
            const hic_source source = {
                .samples =
                    scene_new(width, height, count, type, round % SCENE_KIND_COUNT, &seed, &arena),
                .coding = coding};
            check_lossless(encoder, &source);
            if (!is_large)
                check_survives_damage(encoder, &source, &seed);
            hic_arena_free(&arena);
            checked_count++;
        }
    assert_true(checked_count > 0);
}
