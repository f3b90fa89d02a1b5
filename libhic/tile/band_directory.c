#include "tile/band_directory.h"

#include "format/checksum.h"

enum { MAX_ENTRY_NBYTES = 1 + 5 * HIC_SEGMENT_COUNT, LENGTH_NBYTES = 4 };

bool hic_can_store_bands_apart(const hic_pixel_layout *layout) {
    return layout->band_count > 1 &&
           (layout->tile_resampling == HIC_NEAREST ||
            (!layout->is_alpha[layout->band_count - 1] && !layout->nodata_pixel));
}

hic_pixel_layout hic_layout_of_band(const hic_pixel_layout *layout, uint32_t band) {
    const uint32_t own_mask_count = layout->own_mask_count > 0;
    const uint32_t mask_count = own_mask_count + layout->mask_count - layout->own_mask_count;
    return (hic_pixel_layout){.type = layout->type,
                              .band_count = 1,
                              .mask_count = mask_count,
                              .alpha_count = layout->is_alpha[band],
                              .own_mask_count = own_mask_count,
                              .is_alpha = layout->is_alpha + band,
                              .nodata = layout->nodata + band,
                              .pixel_nbytes = hic_sample_nbytes(layout->type) + mask_count,
                              .tile_resampling = layout->tile_resampling,
                              .lookups =
                                  hic_is_blended(layout, band) ? layout->lookups + band : NULL};
}

hic_tile hic_band_of_tile(const hic_pixel_layout *layout, const hic_tile *tile, uint32_t band,
                          uint8_t *masks[2]) {
    hic_tile one = *tile;
    if (tile->samples.count) {
        one.samples.data += band;
        one.samples.count = 1;
    }
    one.masks.data = masks;
    one.masks.count = 0;
    if (tile->masks.count && layout->own_mask_count)
        masks[one.masks.count++] = tile->masks.data[layout->own_mask_count > 1 ? band : 0];
    if (tile->masks.count > layout->own_mask_count)
        masks[one.masks.count++] = tile->masks.data[layout->own_mask_count];
    return one;
}

size_t hic_max_directory_nbytes(const hic_pixel_layout *layout) {
    return LENGTH_NBYTES + (size_t)MAX_ENTRY_NBYTES * layout->band_count + HIC_CHECKSUM_NBYTES;
}

void hic_put_band_directory(hic_bytes *out, const hic_band_entry *entries, uint32_t band_count) {
    hic_bytes list = {0};
    for (uint32_t band = 0; band < band_count; band++) {
        hic_put_u8(&list, entries[band].method_id);
        for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
            hic_put_varint(&list, entries[band].pieces[i].nbytes);
    }
    hic_put_u32(out, (uint32_t)(LENGTH_NBYTES + list.nbytes + HIC_CHECKSUM_NBYTES));
    hic_put_bytes(out, list.data, list.nbytes);
    hic_put_checksum(out);
    out->failed |= list.failed;
    hic_bytes_free(&list);
}

hic_status hic_open_directory(hic_directory_reader *reader, const hic_pixel_layout *layout,
                              hic_cursor start, const size_t nbytes[HIC_SEGMENT_COUNT],
                              hic_error *error) {
    hic_cursor length = start;
    const uint32_t directory_nbytes = hic_get_u32(&length);
    if (!hic_can_store_bands_apart(layout) ||
        directory_nbytes > HIC_MIN(start.left, hic_max_directory_nbytes(layout)))
        return hic_damaged(error, "bad band directory");
    *reader = (hic_directory_reader){
        layout, hic_cursor_on(start.next, directory_nbytes), {directory_nbytes}, {0}};
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        reader->ends[i] = nbytes[i] - HIC_MIN(nbytes[i], (size_t)HIC_CHECKSUM_NBYTES);
    HIC_TRY(hic_strip_checksum(&reader->entries, error));
    hic_get_u32(&reader->entries);
    return HIC_OK;
}

hic_status hic_next_band_entry(hic_directory_reader *reader, hic_band_entry *entry,
                               hic_error *error) {
    entry->method_id = hic_get_u8(&reader->entries);
    bool is_sound = entry->method_id < HIC_METHOD_ID_END && entry->method_id != HIC_METHOD_BANDS;
    for (unsigned i = 0; i < HIC_SEGMENT_COUNT; i++) {
        const unsigned segment = hic_segment_of_piece(reader->layout, entry->method_id, i);
        entry->pieces[i].segment = segment;
        entry->pieces[i].offset = (uint32_t)reader->offsets[segment];
        entry->pieces[i].nbytes = hic_get_varint_up_to(&reader->entries, UINT32_MAX);
        reader->offsets[segment] += entry->pieces[i].nbytes;
        is_sound = is_sound && reader->offsets[segment] <= reader->ends[segment];
    }
    return is_sound && entry->pieces[0].nbytes && !reader->entries.failed
               ? HIC_OK
               : hic_damaged(error, "bad band directory");
}
