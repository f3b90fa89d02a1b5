#include "methods/palette_rgb/encoder.h"

#include "entropy/bits.h"
#include "methods/palette/encoder.h"
#include "methods/palette/symbols.h"
#include "methods/palette_rgb/decoder.h"
#include "methods/palette_rgb/walk.h"

/* Each rANS state costs about three bytes, so a tile gets one for every so many rare pixels. */
enum { PIXELS_PER_STATE = 128 };

typedef struct rare_summary {
    size_t count;
    uint8_t alpha; /* of them all, unless it varies */
    bool alpha_varies;
} rare_summary;

static rare_summary summarise(const hic_planes *samples, const index_plane *indices,
                              uint8_t rare_index) {
    size_t count = 0;
    uint8_t any_bits = 0;
    uint8_t all_bits = UINT8_MAX;
    for (uint32_t y = 0; y < samples->height; y++) {
        const uint8_t *row = index_row(indices, y);
        const uint8_t *last_band = hic_row(samples, samples->count - 1, y);
        uint16_t row_count = 0;
        for (size_t x = 0; x < samples->width; x++) {
            const uint8_t if_rare = row[x] == rare_index ? UINT8_MAX : 0;
            row_count += if_rare & 1;
            any_bits |= last_band[x] & if_rare;
            all_bits &= last_band[x] | (uint8_t)~if_rare;
        }
        count += row_count;
    }
    const bool has_alpha = samples->count == TURN_COUNT;
    return (rare_summary){count, has_alpha ? any_bits : 0, has_alpha && any_bits != all_bits};
}

static void put_plain_bits(const rare_batch *batch, hic_bit_writer *given) {
    hic_bit_writer writer = *given;
    for (size_t i = 0; i < batch->count; i++) {
        const unsigned count =
            plain_bit_count(CHOICE_COUNT * batch->digits[0][i] + batch->digits[1][i]);
        hic_put_bits(&writer, batch->errors[i] & ((1U << count) - 1), count);
    }
    *given = writer;
}

static void model_batch(const rare_walk *walk, const hic_planes *samples, symbol_list *symbols,
                        hic_bit_writer *plain) {
    rare_batch *batch = walk->batch;
    const size_t count = batch->count;
    const size_t stride = samples->row_stride;
    for (unsigned turn = 0; turn < walk->turn_count; turn++) {
        const uint8_t *plane = samples->data[band_of_turn(turn)];
        for (size_t i = 0; i < count; i++)
            batch->samples[turn][i] =
                plane[(batch->positions[i] >> 16) * stride + (batch->positions[i] & UINT16_MAX)];
        walk->kernels->guess(batch, turn);
        walk->kernels->make_digits(batch, turn);
        hic_palette_add_run(symbols, hic_palette_rgb_run_of_digits(walk, 0));
        walk->kernels->follow_digits(batch);
        hic_palette_add_run(symbols, hic_palette_rgb_run_of_digits(walk, 1));
        put_plain_bits(batch, plain);
    }
}

static hic_status make_streams(hic_bytes modelled[HIC_SEGMENT_COUNT],
                               hic_bytes plain[HIC_SEGMENT_COUNT], const hic_planes *samples,
                               const index_plane *indices, const colour_table *table,
                               hic_work *work) {
    /* Only the last batch of a pass is not full. */
    enum { PASS_COUNT = 1 + PHASE_COUNT * HIC_SEGMENT_COUNT };
    const rare_summary rare = summarise(samples, indices, table->rare_index);
    const unsigned turn_count = TURN_ALPHA + rare.alpha_varies;
    const size_t digit_count = (size_t)2 * turn_count;
    rare_walk walk;
    symbol_list symbols;
    if (!hic_palette_rgb_start_walk(&walk, indices, table, turn_count, rare.alpha, work) ||
        !hic_palette_new_symbols(&symbols, 1 + rare.count / PIXELS_PER_STATE,
                                 digit_count * rare.count,
                                 digit_count * (rare.count / FULL_BATCH_COUNT + PASS_COUNT), work))
        return hic_no_memory(&work->error);
    for (unsigned segment = 0; segment < HIC_SEGMENT_COUNT; segment++) {
        hic_bit_writer writer = {.out = &plain[segment]};
        symbols.first_runs[segment] = symbols.run_count;
        hic_palette_rgb_start_segment(&walk, segment, 0);
        for (; hic_palette_rgb_next_batch(&walk); hic_palette_rgb_finish_batch(&walk))
            model_batch(&walk, samples, &symbols, &writer);
        hic_finish_bits(&writer);
    }
    hic_put_u8(&modelled[0], (uint8_t)turn_count);
    if (turn_count < samples->count)
        hic_put_u8(&modelled[0], rare.alpha);
    HIC_TRY(hic_palette_put_symbols(&symbols, modelled, work));
    return hic_segments_failed(modelled) || hic_segments_failed(plain) ? hic_no_memory(&work->error)
                                                                       : HIC_OK;
}

static hic_status put_rare(hic_bytes segments[HIC_SEGMENT_COUNT], const hic_planes *samples,
                           const index_plane *indices, const colour_table *table, hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    hic_bytes modelled[HIC_SEGMENT_COUNT] = {0};
    hic_bytes plain[HIC_SEGMENT_COUNT] = {0};
    const hic_status status = make_streams(modelled, plain, samples, indices, table, work);
    for (unsigned i = 0; i < HIC_SEGMENT_COUNT && status == HIC_OK; i++) {
        hic_put_block(&segments[i], modelled[i].data, modelled[i].nbytes);
        hic_put_block(&segments[i], plain[i].data, plain[i].nbytes);
    }
    hic_segments_free(modelled);
    hic_segments_free(plain);
    hic_arena_rewind(&work->arena, mark);
    return status;
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    return hic_palette_encode(&source->samples, segments, put_rare, work);
}

const hic_encoder hic_palette_rgb_encoder = {
    .method = &hic_palette_rgb_method,
    .encode = encode,
};
