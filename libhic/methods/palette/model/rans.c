#include "methods/palette/model/rans.h"

rans_writer hic_palette_start_rans(unsigned count) {
    rans_writer writer = {.count = count};
    for (unsigned number = 0; number < MAX_STATES; number++)
        writer.states[number] = LOWEST_STATE;
    return writer;
}

void hic_palette_put_states(hic_bytes *out, const rans_writer *writer) {
    hic_put_u8(out, (uint8_t)writer->count);
    for (unsigned number = 0; number < writer->count; number++)
        hic_put_u32(out, writer->states[number]);
}

hic_status hic_palette_get_states(hic_cursor *in, rans_reader *reader, hic_error *error) {
    *reader = (rans_reader){.count = hic_get_u8(in)};
    if (reader->count < 1 || reader->count > MAX_STATES)
        return hic_damaged(error, "bad number of coder states");
    for (unsigned number = 0; number < reader->count; number++) {
        const uint32_t state = hic_get_u32(in);
        if (state < LOWEST_STATE)
            return hic_damaged(error, "bad coder state");
        reader->high[number] = (uint16_t)(state >> 16);
        reader->low[number] = (uint16_t)state;
    }
    return HIC_OK;
}

hic_status hic_palette_get_words(hic_cursor *in, rans_reader *reader, hic_work *work) {
    const size_t nbytes = in->left;
    if (in->failed || nbytes % sizeof(uint16_t))
        return hic_damaged(&work->error, "segment cut short");
    const size_t count = nbytes / sizeof(uint16_t);
    const uint16_t *words = hic_arena_copy(&work->arena, hic_get_bytes(in, nbytes), nbytes,
                                           (1 + MAX_STATES) * sizeof *words);
    if (!words)
        return hic_no_memory(&work->error);
    reader->next = words;
    reader->end = words + count;
    return HIC_OK;
}

bool hic_palette_rans_is_finished(const rans_reader *reader) {
    for (unsigned number = 0; number < reader->count; number++)
        if (reader->high[number] != LOWEST_STATE >> 16 || reader->low[number] != 0)
            return false;
    return true;
}
