#include "methods/palette/colours.h"

void hic_palette_put_colours(hic_bytes *out, const colour_table *table, size_t nbytes) {
    hic_put_varint(out, 2 * (table->count - 1) + table->has_rare);
    if (table->has_rare)
        hic_put_u8(out, table->rare_index);
    for (unsigned i = 0; i < table->count; i++)
        if (!table->has_rare || i != table->rare_index)
            hic_put_bytes(out, &table->colours[i], nbytes);
}

hic_status hic_palette_get_colours(hic_cursor *in, colour_table *table, size_t nbytes,
                                   hic_error *error) {
    const uint32_t code = hic_get_varint_up_to(in, 2 * MAX_COLOURS - 1);
    table->count = code / 2 + 1;
    table->has_rare = code % 2;
    table->rare_index = table->has_rare ? hic_get_u8(in) : 0;
    for (unsigned i = 0; i < table->count; i++) {
        const bool is_listed = !table->has_rare || i != table->rare_index;
        const uint8_t *bytes = is_listed ? hic_get_bytes(in, nbytes) : NULL;
        table->colours[i] = 0;
        if (bytes)
            memcpy(&table->colours[i], bytes, nbytes);
    }
    if (in->failed || table->count < MIN_COLOURS || table->rare_index >= table->count)
        return hic_damaged(error, "bad table of colours");
    return HIC_OK;
}

void hic_palette_start_painter(row_painter *painter, const hic_planes *target,
                               const colour_table *table, const sample_kernels *kernels) {
    painter->target = target;
    painter->table = table;
    painter->kernels = kernels;
    painter->sample_nbytes = hic_sample_nbytes(target->type);
    painter->paints_pairs = painter->sample_nbytes == 1 && table->count <= 16 && !table->has_rare;
    if (painter->sample_nbytes > 1)
        return;
    for (uint32_t band = 0; band < target->count; band++) {
        byte_map *map = &painter->band_maps[band];
        *map = (byte_map){.groups = (uint16_t)((1U << hic_divide_up(table->count, 16)) - 1)};
        for (unsigned i = 0; i < table->count; i++)
            map->values[i] = (uint8_t)(table->colours[i] >> 8 * band);
        /* Rare pixels are painted again later, so any value will do for them. */
        if (table->has_rare)
            map->values[table->rare_index] = map->values[!table->rare_index];
        painter->is_constant[band] = memcmp(map->values, map->values + 1, table->count - 1) == 0;
    }
}

/* `nbytes` is a constant at each call, so the copy is one move. */
static inline void paint_wide(const uint64_t *colours, size_t band, const uint8_t *indices,
                              size_t count, uint8_t *row, size_t nbytes) {
    const uint8_t *samples = (const uint8_t *)colours + band * nbytes;
    for (size_t x = 0; x < count; x++)
        memcpy(row + x * nbytes, samples + indices[x] * sizeof *colours, nbytes);
}

void hic_palette_paint_row(const row_painter *painter, const uint8_t *indices, uint32_t y) {
    const hic_planes *target = painter->target;
    const uint64_t *colours = painter->table->colours;
    for (uint32_t band = 0; band < target->count; band++) {
        uint8_t *row = hic_row(target, band, y);
        switch (painter->sample_nbytes) {
        case 1:
            if (painter->is_constant[band])
                memset(row, painter->band_maps[band].values[0], target->width);
            else
                painter->kernels->map_row(&painter->band_maps[band], indices, target->width, row);
            break;
        case 2:
            paint_wide(colours, band, indices, target->width, row, 2);
            break;
        case 4:
            paint_wide(colours, band, indices, target->width, row, 4);
            break;
        default:
            paint_wide(colours, band, indices, target->width, row, 8);
        }
    }
}
