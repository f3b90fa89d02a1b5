#include "jpeg_source/stored_tile.h"

#include <stdlib.h>
#include <string.h>

#include "methods/jpeg/decoder.h"
#include "read/fetch_tiles.h"
#include "tile/tile_decoder.h"

bool hic_jpeg_describe_file(hic_jpeg_source *source) {
    hic_reader *file = source->file;
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(file, &info);
    *source = (hic_jpeg_source){.name = file->input.settings.path,
                                .file_nbytes = info.actual_nbytes,
                                .width = file->header.width,
                                .height = file->header.height,
                                .x = source->x,
                                .y = source->y,
                                .part_width = info.tile_size,
                                .part_height = info.tile_size,
                                .file = file};
    return file->header.used_methods >> HIC_METHOD_JPEG & 1;
}

static bool show_as_stream(hic_jpeg_stream *stream) {
    const hic_jpeg_tile *tile = &stream->tile;
    stream->width = tile->width;
    stream->height = tile->height;
    stream->component_count = tile->component_count;
    stream->flags = tile->flags % HIC_JPEG_LEFT_RIM;
    for (uint32_t i = 0; i < tile->component_count; i++) {
        const hic_jpeg_component *component = &tile->components[i];
        hic_jpeg_rows *array = &stream->components[i];
        array->rows = calloc(component->block_rows, sizeof *array->rows);
        if (!array->rows)
            return false;
        array->block_columns = component->block_columns;
        array->row_count = component->block_rows;
        memcpy(array->steps, component->steps, sizeof array->steps);
        for (uint32_t row = 0; row < array->row_count; row++)
            array->rows[row] = hic_jpeg_block(component, 0, row);
    }
    return true;
}

static hic_status decode(const hic_reader *file, hic_stored_tile stored, hic_window extent,
                         hic_jpeg_stream **stream, hic_error *error) {
    if (!hic_jpeg_method.takes(file->layout.type, file->layout.band_count))
        return hic_wrong_method(error);
    hic_cursor payload;
    HIC_TRY(hic_find_samples(&file->layout, stored, &payload, error));
    hic_jpeg_stream *made = *stream = calloc(1, sizeof *made);
    if (!made)
        return hic_no_memory(error);
    made->tile = (hic_jpeg_tile){
        .width = extent.width, .height = extent.height, .component_count = file->layout.band_count};
    hic_work work = {.arena.avoids_huge_pages = true, .cpu = file->scratch.cpu};
    const hic_status status = hic_jpeg_get_tile(&payload, &made->tile, &work);
    made->tile_memory = work.arena;
    if (status != HIC_OK)
        return hic_pass_error(error, &work.error);
    return show_as_stream(made) ? HIC_OK : hic_no_memory(error);
}

static hic_status take_fetched(const hic_reader *file, hic_fetched_tile *tile, hic_window extent,
                               hic_jpeg_stream **stream, hic_error *error) {
    if (tile->failure.status == HIC_OK) {
        const hic_stored_tile stored = hic_entry_view(&file->index, &tile->entry);
        if (stored.kind != HIC_TILE_CODED || stored.method_id != HIC_METHOD_JPEG ||
            decode(file, stored, extent, stream, &tile->failure) == HIC_OK)
            return HIC_OK;
    }
    hic_locate_error(file, tile->id, &tile->failure);
    return hic_pass_error(error, &tile->failure);
}

hic_status hic_jpeg_open_stored_tile(hic_reader *file, uint32_t column, uint32_t row,
                                     hic_jpeg_stream **stream, hic_error *error) {
    const hic_window extent = hic_tile_window(&file->pyramid, (hic_tile_id){0, column, row}, 0);
    hic_tile_iterator iterator;
    HIC_TRY(hic_iterate_tiles(file, 0, extent, &iterator, error));
    hic_fetch fetch = {0};
    hic_status status = hic_fetch_next(&iterator, &fetch, error);
    if (status == HIC_OK)
        status = take_fetched(file, fetch.tiles, extent, stream, error);
    hic_fetch_free(&fetch);
    return status;
}
