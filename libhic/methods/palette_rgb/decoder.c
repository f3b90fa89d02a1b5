/* The mirror of encoder.c. */
#include "methods/palette_rgb/decoder.h"

#include "methods/palette/decoder.h"
#include "methods/palette_rgb/walk.h"

/* The plain bits are checked after each batch, so they are followed by room for one. */
enum { PLAIN_SLACK_NBYTES = BATCH_CAPACITY * TURN_COUNT * MAX_PLAIN_BITS / 8 + sizeof(uint64_t) };

/* `band_count` is a constant at each call. */
static inline void paint_batch(const rare_batch *batch, const hic_planes *target,
                               unsigned band_count) {
    uint8_t *planes[TURN_COUNT];
    for (unsigned turn = 0; turn < band_count; turn++)
        planes[turn] = target->data[band_of_turn(turn)];
    const size_t stride = target->row_stride;
    const size_t count = batch->count;
    for (size_t i = 0; i < count; i++) {
        const size_t at = (batch->positions[i] >> 16) * stride + (batch->positions[i] & UINT16_MAX);
        for (unsigned turn = 0; turn < band_count; turn++)
            planes[turn][at] = batch->samples[turn][i];
    }
}

/* Returns the position in the plain bits after the batch. */
static uint64_t read_batch(const rare_walk *walk, rans_reader *reader, const uint8_t *bits,
                           uint64_t position) {
    const choice_run runs[] = {hic_palette_rgb_run_of_digits(walk, 0),
                               hic_palette_rgb_run_of_digits(walk, 1)};
    for (unsigned turn = 0; turn < walk->turn_count; turn++) {
        walk->kernels->guess(walk->batch, turn);
        walk->coder_kernels->read_run(&runs[0], reader);
        walk->kernels->follow_digits(walk->batch);
        walk->coder_kernels->read_run(&runs[1], reader);
        position = walk->kernels->read_samples(walk->batch, turn, bits, position);
    }
    return position;
}

static hic_status read_segment(rare_walk *walk, rans_reader *reader, rare_streams *in,
                               const hic_planes *target, hic_work *work) {
    HIC_TRY(hic_palette_get_words(&in->modelled, reader, work));
    const size_t nbytes = in->plain.left;
    const uint8_t *bits = hic_arena_copy(&work->arena, in->plain.next, nbytes, PLAIN_SLACK_NBYTES);
    if (!bits)
        return hic_no_memory(&work->error);

    uint64_t position = 0;
    while (position / 8 <= nbytes && hic_palette_rgb_next_batch(walk)) {
        position = read_batch(walk, reader, bits, position);
        if (target->count == TURN_COUNT)
            paint_batch(walk->batch, target, TURN_COUNT);
        else
            paint_batch(walk->batch, target, TURN_ALPHA);
        hic_palette_rgb_finish_batch(walk);
    }
    if (in->plain.failed || (position + 7) / 8 != nbytes || reader->next != reader->end)
        return hic_damaged(&work->error, "rare colours of the wrong length");
    return HIC_OK;
}

static hic_status get_rare(rare_streams streams[HIC_SEGMENT_COUNT], const hic_target *target,
                           const index_plane *indices, const colour_table *table, hic_work *work) {
    hic_cursor *head = &streams[0].modelled;
    const unsigned turn_count = hic_get_u8(head);
    if (turn_count < TURN_ALPHA || turn_count > target->samples.count)
        return hic_damaged(&work->error, "bad number of bands for rare colours");
    const uint8_t alpha = turn_count < target->samples.count ? hic_get_u8(head) : 0;
    rans_reader reader;
    HIC_TRY(hic_palette_get_states(head, &reader, &work->error));
    rare_walk walk;
    if (!hic_palette_rgb_start_walk(&walk, indices, table, turn_count, alpha, work))
        return hic_no_memory(&work->error);
    for (unsigned segment = 0; segment + target->level < HIC_SEGMENT_COUNT; segment++) {
        hic_palette_rgb_start_segment(&walk, segment, target->level);
        HIC_TRY(read_segment(&walk, &reader, &streams[segment], &target->samples, work));
    }
    if (target->level == 0 && !hic_palette_rans_is_finished(&reader))
        return hic_damaged(&work->error, "symbols left over");
    return HIC_OK;
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    return hic_palette_decode(segments, target, get_rare, work);
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    return type == HIC_UINT8 && (band_count == TURN_ALPHA || band_count == TURN_COUNT);
}

const hic_method hic_palette_rgb_method = {
    .id = HIC_METHOD_PALETTE_RGB,
    .version = 1,
    .name = "PALETTE_RGB",
    .has_levels = true,
    .takes = takes,
    .decode = decode,
};
