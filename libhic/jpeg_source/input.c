#include "jpeg_source/input.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/struct_size.h"
#include "jpeg_source/gather.h"
#include "jpeg_source/stored_tile.h"
#include "methods/jpeg/encoder.h"
#include "tile/tile_decoder.h"

struct hic_jpeg_input {
    hic_jpeg_parts parts;
    char *name;
    hic_bytes tables;
    hic_jpeg_use use;
    double share_nbytes; /* of the source's file, for the pixels that the raster shows */

    bool is_usable;
    const char *obstacle; /* the first that a tile met */
    atomic_bool has_other_pixels;
};

static hic_status fill_defaults(hic_jpeg_source *source, const hic_image *image, hic_error *error) {
    source->width = source->width ? source->width : image->width;
    source->height = source->height ? source->height : image->height;
    source->part_width = source->part_width ? source->part_width : source->width;
    source->part_height = source->part_height ? source->part_height : source->height;
    const bool has_parts = source->part_width < source->width ||
                           source->part_height < source->height || source->has_parts_for_each_band;
    const bool has_bytes = source->read && (source->locate || !has_parts) &&
                           (source->tables || !source->tables_nbytes);
    if (!source->file && !has_bytes)
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "the JPEG source lacks `read`, `locate` or `tables`");
    if (HIC_MAX(HIC_MAX(source->width, source->part_width),
                HIC_MAX(source->height, source->part_height)) > HIC_MAX_SIDE ||
        (uint64_t)source->x + image->width > source->width ||
        (uint64_t)source->y + image->height > source->height)
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "the raster does not lie inside its JPEG source");
    return HIC_OK;
}

static const char *find_first_obstacle(const hic_jpeg_source *source, const hic_image *image,
                                       hic_jpeg_use use) {
    if (use == HIC_JPEG_TOO_NEW)
        return "COMPATIBILITY=1.0 does not allow that";
    if (source->file && hic_reader_image(source->file)->band_count != image->band_count)
        return "it has other bands than the raster";
    return hic_jpeg_encoder.method->takes(image->type, image->band_count)
               ? NULL
               : "the raster is not up to 4 bands of uint8";
}

hic_status hic_jpeg_input_new(const hic_jpeg_source *source, const hic_image *image,
                              hic_jpeg_use use, hic_jpeg_input **input, hic_error *error) {
    hic_jpeg_source taken;
    HIC_TRY(hic_take_struct(&taken, sizeof taken, source, error));
    if (taken.file && !hic_jpeg_describe_file(&taken))
        return HIC_OK;
    HIC_TRY(fill_defaults(&taken, image, error));
    if (use == HIC_JPEG_UNUSED)
        return HIC_OK;
    hic_jpeg_input *made = *input = calloc(1, sizeof *made);
    if (!made)
        return hic_no_memory(error);
    taken.name = made->name = strdup(taken.name ? taken.name : "the source");
    hic_put_bytes(&made->tables, taken.tables, taken.tables_nbytes);
    taken.tables = made->tables.data;
    made->parts = (hic_jpeg_parts){.source = taken, .band_count = image->band_count};
    made->use = use;
    made->share_nbytes =
        (double)taken.file_nbytes * image->width / taken.width * image->height / taken.height;
    made->obstacle = find_first_obstacle(&taken, image, use);
    made->is_usable = !made->obstacle;
    return made->name && !made->tables.failed ? HIC_OK : hic_no_memory(error);
}

void hic_jpeg_input_free(hic_jpeg_input *input) {
    if (!input)
        return;
    hic_jpeg_free_parts(&input->parts);
    hic_bytes_free(&input->tables);
    free(input->name);
    free(input);
}

static hic_window in_picture(const hic_jpeg_input *input, hic_window window) {
    window.x += input->parts.source.x;
    window.y += input->parts.source.y;
    return window;
}

hic_status hic_jpeg_input_load(hic_jpeg_input *input, hic_window window, uint32_t tile_size,
                               hic_error *error) {
    if (!input->is_usable)
        return HIC_OK;
    window = in_picture(input, window);
    HIC_TRY(hic_jpeg_hold_parts(&input->parts, window, error));
    for (uint32_t y = 0; y < window.height; y += tile_size)
        for (uint32_t x = 0; x < window.width && !input->obstacle; x += tile_size) {
            const hic_window tile = {window.x + x, window.y + y,
                                     HIC_MIN(tile_size, window.width - x),
                                     HIC_MIN(tile_size, window.height - y)};
            input->obstacle = hic_jpeg_find_obstacle(&input->parts, tile);
        }
    return HIC_OK;
}

hic_status hic_jpeg_input_copy(const hic_jpeg_input *input, const hic_pixel_layout *layout,
                               hic_window tile, const hic_jpeg_tile **jpeg, hic_arena *arena,
                               hic_error *error) {
    *jpeg = NULL;
    if (!input || !input->is_usable ||
        hic_jpeg_find_obstacle(&input->parts, in_picture(input, tile)))
        return HIC_OK;
    hic_jpeg_tile *made = hic_arena_take(arena, 1, sizeof *made);
    const bool is_blank_white = layout->blank_pixel[0] == UINT8_MAX;
    if (!made ||
        !hic_jpeg_gather(&input->parts, in_picture(input, tile), is_blank_white, made, arena))
        return hic_no_memory(error);
    *jpeg = made->component_count ? made : NULL;
    return HIC_OK;
}

static hic_status encode_and_compare(const hic_pixel_layout *layout, const hic_tile *tile,
                                     hic_encode_params params, hic_coded_tile *coded,
                                     bool *is_exact, hic_work *work) {
    params.encoder = &hic_jpeg_encoder;
    HIC_TRY(hic_encode_tile(layout, tile, &params, coded, work));
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    hic_tile decoded;
    HIC_TRY(hic_decode_new_tile(layout, hic_coded_tile_view(coded), tile->samples.width,
                                tile->samples.height, &decoded, work));
    *is_exact = hic_tiles_are_equal(tile, &decoded);
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

hic_status hic_jpeg_input_encode(hic_jpeg_input *input, const hic_pixel_layout *layout,
                                 const hic_tile *tile, const hic_encode_params *params,
                                 hic_coded_tile *coded, hic_work *work) {
    bool is_exact = false;
    HIC_TRY(encode_and_compare(layout, tile, *params, coded, &is_exact, work));
    hic_encode_params other = *params;
    other.jpeg = NULL;
    if (!is_exact) {
        input->has_other_pixels = true;
        hic_segments_free(coded->segments);
        *coded = (hic_coded_tile){0};
        return hic_encode_tile(layout, tile, &other, coded, work);
    }
    if (input->use == HIC_JPEG_REQUIRED)
        return HIC_OK;
    /* Only a nearly flat tile is smaller as pixels, and that takes no great effort. */
    other.coding.has_max_effort = false;
    hic_coded_tile as_pixels = {0};
    const hic_status status = hic_encode_tile(layout, tile, &other, &as_pixels, work);
    hic_keep_smaller(coded, &as_pixels, 0);
    return status;
}

bool hic_jpeg_input_explain(const hic_jpeg_input *input, uint64_t file_nbytes,
                            bool has_jpeg_overviews, hic_error *notice) {
    /* A header of this size is no news, nor is the cost of overviews that were asked for. */
    enum { HEADER_NBYTES = 4096 };
    const double usual_growth = has_jpeg_overviews ? 1.5 : 1.05;
    const double growth = (double)file_nbytes / HIC_MAX(input->share_nbytes, 1);
    const char *cause = input->obstacle           ? input->obstacle
                        : input->has_other_pixels ? "they do not give the pixels to be written"
                                                  : NULL;
    if (cause && growth > 1)
        hic_set_error(notice, HIC_OK,
                      "the file is %.2f times the size of %s, whose JPEG data could not all be "
                      "kept: %s. MAX_Z_ERROR or RATE would shrink it, with a second loss",
                      growth, input->name, cause);
    else if (growth > usual_growth && (double)file_nbytes > input->share_nbytes + HEADER_NBYTES)
        hic_set_error(notice, HIC_OK,
                      "the file is %.2f times the size of %s: the JPEG data are kept, but the "
                      "overviews add to them. The smallest file has OVERVIEW_RESAMPLING=AVERAGE, "
                      "OVERVIEW_STORAGE=AUTO and a BLOCKSIZE of 512 or more",
                      growth, input->name);
    else
        return false;
    return true;
}
