#include "jpeg_source/parts.h"

#include <errno.h>
#include <stdlib.h>

#include "jpeg_source/stored_tile.h"

/* A tile's rim lies in the two rows of pixels above it, and the two below. */
enum { RIM_HEIGHT = 2 };

hic_window hic_jpeg_parts_under(const hic_jpeg_parts *parts, hic_window window) {
    const hic_jpeg_source *source = &parts->source;
    const uint32_t column = window.x / source->part_width;
    const uint32_t row = window.y / source->part_height;
    return (hic_window){column, row,
                        hic_divide_up(window.x + window.width, source->part_width) - column,
                        hic_divide_up(window.y + window.height, source->part_height) - row};
}

hic_jpeg_stream **hic_jpeg_part(const hic_jpeg_parts *parts, uint32_t plane, uint32_t column,
                                uint32_t row) {
    const hic_window held = parts->held;
    return parts->streams + ((size_t)plane * held.height + row - held.y) * held.width + column -
           held.x;
}

static size_t count_held(const hic_jpeg_parts *parts) {
    return (size_t)parts->held.width * parts->held.height * hic_jpeg_plane_count(parts);
}

void hic_jpeg_free_parts(hic_jpeg_parts *parts) {
    for (size_t i = 0; i < count_held(parts); i++)
        hic_jpeg_free_stream(parts->streams[i]);
    free(parts->streams);
    parts->streams = NULL;
    parts->held = (hic_window){0};
}

typedef struct part_id {
    uint32_t plane, column, row;
} part_id;

static part_id nth_held(const hic_jpeg_parts *parts, size_t index) {
    const hic_window held = parts->held;
    return (part_id){(uint32_t)(index / held.width / held.height),
                     held.x + (uint32_t)(index % held.width),
                     held.y + (uint32_t)(index / held.width % held.height)};
}

/* Keeps the streams that are wanted again. */
static bool move_to(hic_jpeg_parts *parts, hic_window wanted) {
    hic_jpeg_parts moved = *parts;
    moved.held = wanted;
    moved.streams = calloc(count_held(&moved), sizeof(hic_jpeg_stream *));
    if (!moved.streams)
        return false;
    for (size_t i = 0; i < count_held(parts); i++) {
        const part_id id = nth_held(parts, i);
        if (id.column - wanted.x < wanted.width && id.row - wanted.y < wanted.height) {
            *hic_jpeg_part(&moved, id.plane, id.column, id.row) = parts->streams[i];
            parts->streams[i] = NULL;
        }
    }
    hic_jpeg_free_parts(parts);
    parts->held = wanted;
    parts->streams = moved.streams;
    return true;
}

static hic_status open_part(const hic_jpeg_parts *parts, part_id id, hic_jpeg_stream **stream,
                            hic_error *error) {
    const hic_jpeg_source *source = &parts->source;
    if (source->file)
        return hic_jpeg_open_stored_tile(source->file, id.column, id.row, stream, error);
    uint64_t offset = 0;
    uint64_t nbytes = source->file_nbytes;
    errno = 0;
    if (source->locate &&
        !source->locate(source->user, id.plane, id.column, id.row, &offset, &nbytes))
        return hic_io_failed(error, "find the JPEG data of", source->name);
    if (!nbytes && source->locate)
        return HIC_OK;
    return hic_jpeg_open_stream(source, offset, nbytes,
                                parts->band_count / hic_jpeg_plane_count(parts), stream, error);
}

static hic_status hold_part(const hic_jpeg_parts *parts, size_t index, hic_window window,
                            hic_error *error) {
    const part_id id = nth_held(parts, index);
    const uint32_t part_top = id.row * parts->source.part_height;
    const uint32_t top = window.y - HIC_MIN(window.y, part_top + RIM_HEIGHT);
    hic_jpeg_stream **stream = &parts->streams[index];
    /* A stream can only be read from its start. */
    if (*stream && (*stream)->top > top) {
        hic_jpeg_free_stream(*stream);
        *stream = NULL;
    }
    if (!*stream)
        HIC_TRY(open_part(parts, id, stream, error));
    const uint32_t bottom = window.y + window.height + RIM_HEIGHT - part_top;
    return *stream ? hic_jpeg_hold_rows(*stream, top, bottom, error) : HIC_OK;
}

hic_status hic_jpeg_hold_parts(hic_jpeg_parts *parts, hic_window window, hic_error *error) {
    if (!move_to(parts, hic_jpeg_parts_under(parts, window)))
        return hic_no_memory(error);
    for (size_t i = 0; i < count_held(parts); i++)
        HIC_TRY(hold_part(parts, i, window, error));
    return HIC_OK;
}
