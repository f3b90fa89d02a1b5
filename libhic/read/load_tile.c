#include "read/load_tile.h"

static hic_status located(const hic_reader *reader, hic_tile_id id, hic_status status,
                          hic_error *error) {
    if (status != HIC_OK && error)
        hic_locate_error(reader, id, error);
    return status;
}

hic_status hic_read_segment(hic_reader *reader, hic_tile_id id, hic_range range, hic_error *error) {
    return located(reader, id, hic_input_read(&reader->input, range, error), error);
}

hic_status hic_load_stored_tile(hic_reader *reader, hic_tile_id id, hic_stored_tile *stored,
                                hic_work *work) {
    /* A constant tile's pixel lies in the entry. */
    hic_entry *entry = hic_arena_take(&work->arena, 1, sizeof *entry);
    if (!entry)
        return hic_no_memory(&work->error);
    HIC_TRY(hic_find_tile(reader, id, entry, &work->error));
    for (int i = 0; i < HIC_SEGMENT_COUNT && entry->kind == HIC_TILE_CODED; i++) {
        hic_range *segment = &entry->segments[i];
        segment->data = hic_arena_take(&work->arena, segment->nbytes, 1);
        if (!segment->data)
            return hic_no_memory(&work->error);
        HIC_TRY(hic_read_segment(reader, id, *segment, &work->error));
    }
    *stored = hic_entry_view(&reader->index, entry);
    return HIC_OK;
}

hic_status hic_decode_stored_tile(const hic_reader *reader, hic_tile_id id, hic_stored_tile stored,
                                  hic_tile *tile, hic_work *work) {
    const hic_window extent = hic_tile_window(&reader->pyramid, id, 0);
    return located(
        reader, id,
        hic_decode_new_tile(&reader->layout, stored, extent.width, extent.height, tile, work),
        &work->error);
}
