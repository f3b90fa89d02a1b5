#include "methods/palette/lanes.h"

lane_writer hic_palette_start_lanes(unsigned count) {
    lane_writer writer = {.count = count};
    for (unsigned lane = 0; lane < MAX_LANES; lane++)
        writer.states[lane] = LOWEST_STATE;
    return writer;
}

void hic_palette_put_states(hic_bytes *out, const lane_writer *writer) {
    hic_put_u8(out, (uint8_t)writer->count);
    for (unsigned lane = 0; lane < writer->count; lane++)
        hic_put_u32(out, writer->states[lane]);
}

hic_status hic_palette_get_states(hic_cursor *in, lane_reader *reader, hic_error *error) {
    *reader = (lane_reader){.count = hic_get_u8(in)};
    if (reader->count < 1 || reader->count > MAX_LANES)
        return hic_damaged(error, "bad number of lanes");
    for (unsigned lane = 0; lane < reader->count; lane++) {
        const uint32_t state = hic_get_u32(in);
        if (state < LOWEST_STATE)
            return hic_damaged(error, "bad coder state");
        reader->high[lane] = (uint16_t)(state >> 16);
        reader->low[lane] = (uint16_t)state;
    }
    return HIC_OK;
}

hic_status hic_palette_get_words(hic_cursor *in, lane_reader *reader, hic_work *work) {
    const size_t nbytes = in->left;
    if (in->failed || nbytes % sizeof(uint16_t))
        return hic_damaged(&work->error, "segment cut short");
    const size_t count = nbytes / sizeof(uint16_t);
    uint16_t *words = hic_arena_take(&work->arena, count + 1 + MAX_LANES, sizeof *words);
    if (!words)
        return hic_no_memory(&work->error);
    if (nbytes)
        memcpy(words, hic_get_bytes(in, nbytes), nbytes);
    memset(words + count, 0, (1 + MAX_LANES) * sizeof *words);
    reader->next = words;
    reader->end = words + count;
    return HIC_OK;
}

bool hic_palette_lanes_are_spent(const lane_reader *reader) {
    for (unsigned lane = 0; lane < reader->count; lane++)
        if (reader->high[lane] != LOWEST_STATE >> 16 || reader->low[lane] != 0)
            return false;
    return true;
}
