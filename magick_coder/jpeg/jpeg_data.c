#include "jpeg/jpeg_data.h"

#include "host_common/folder_listing.h"
#include "host_common/profiles/tiff_fields.h"
#include "libhic/base/platform/memory.h"

#include <string.h>

enum {
    TAG_WIDTH = 256,
    TAG_HEIGHT = 257,
    TAG_COMPRESSION = 259,
    TAG_PHOTOMETRIC = 262,
    TAG_STRIP_OFFSETS = 273,
    TAG_ROWS_PER_STRIP = 278,
    TAG_STRIP_SIZES = 279,
    TAG_PLANAR = 284,
    TAG_TILE_WIDTH = 322,
    TAG_TILE_HEIGHT = 323,
    TAG_TILE_OFFSETS = 324,
    TAG_TILE_SIZES = 325,
    TAG_JPEG_TABLES = 347
};
enum { JPEG_COMPRESSION = 7, YCBCR_PHOTOMETRIC = 6, SEPARATE_PLANES = 2 };

static bool read_bytes(void *user, uint64_t offset, void *bytes, size_t nbytes) {
    const jpeg_data *data = user;
    memcpy(bytes, data->bytes + offset, nbytes);
    return true;
}

static uint64_t tiff_number(const jpeg_data *data, uint16_t tag, uint64_t index) {
    return host_tiff_number(data->bytes, data->nbytes, tag, index);
}

static bool locate_part(void *user, uint32_t band, uint32_t column, uint32_t row, uint64_t *offset,
                        uint64_t *nbytes) {
    const jpeg_data *data = user;
    const bool is_tiled = tiff_number(data, TAG_TILE_WIDTH, 0) != 0;
    const uint64_t index = ((uint64_t)band * data->part_rows + row) * data->part_columns + column;
    *offset = tiff_number(data, is_tiled ? TAG_TILE_OFFSETS : TAG_STRIP_OFFSETS, index);
    *nbytes = tiff_number(data, is_tiled ? TAG_TILE_SIZES : TAG_STRIP_SIZES, index);
    return true;
}

static uint32_t part_side(const jpeg_data *data, uint16_t tag, uint32_t fallback) {
    const uint64_t side = tiff_number(data, tag, 0);
    return side && side <= HIC_MAX_SIDE ? (uint32_t)side : fallback;
}

/* Returns false unless the image can be the first page of a TIFF that is compressed by JPEG. */
static bool describe_tiff(jpeg_data *data, const Image *image, hic_jpeg_source *source) {
    if (tiff_number(data, TAG_COMPRESSION, 0) != JPEG_COMPRESSION || image->scene != 0 ||
        tiff_number(data, TAG_WIDTH, 0) != image->columns ||
        tiff_number(data, TAG_HEIGHT, 0) != image->rows)
        return false;
    const uint32_t width = (uint32_t)image->columns, height = (uint32_t)image->rows;
    source->part_width = part_side(data, TAG_TILE_WIDTH, width);
    source->part_height =
        part_side(data, TAG_TILE_HEIGHT, part_side(data, TAG_ROWS_PER_STRIP, height));
    data->part_columns = (width - 1) / source->part_width + 1;
    data->part_rows = (height - 1) / source->part_height + 1;
    source->has_parts_for_each_band = tiff_number(data, TAG_PLANAR, 0) == SEPARATE_PLANES;
    source->colours = tiff_number(data, TAG_PHOTOMETRIC, 0) == YCBCR_PHOTOMETRIC
                          ? HIC_JPEG_FROM_YCBCR
                          : HIC_JPEG_UNCONVERTED;
    source->tables =
        host_tiff_bytes(data->bytes, data->nbytes, TAG_JPEG_TABLES, &source->tables_nbytes);
    source->locate = locate_part;
    return true;
}

static bool open_hic(jpeg_data *data, const Image *image) {
    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = data->path;
    settings.data = data->bytes;
    settings.file_nbytes = data->nbytes;
    return hic_reader_open(&settings, &data->file, NULL) == HIC_OK &&
           hic_image_width(hic_reader_image(data->file)) == image->columns &&
           hic_image_height(hic_reader_image(data->file)) == image->rows;
}

static bool describe(jpeg_data *data, const Image *image, hic_jpeg_source *source) {
    if (hic_has_signature(data->bytes, data->nbytes))
        return open_hic(data, image);
    if (data->nbytes > 2 && memcmp(data->bytes, "\xff\xd8\xff", 3) == 0)
        return image->columns == image->magick_columns && image->rows == image->magick_rows;
    return describe_tiff(data, image, source);
}

/* ImageMagick has read the pipe to its end, and kept only the pixels. */
static void note_piped_jpeg(coder_context *context, const char *path, const hic_options *options) {
    const Image *image = context->image;
    double bound = 0, rate = 0;
    (void)hic_options_number(options, "MAX_Z_ERROR", &bound);
    (void)hic_options_number(options, "RATE", &rate);
    if (strcmp(path, "-") == 0 && image->compression == JPEGCompression &&
        image->columns == image->magick_columns && image->rows == image->magick_rows &&
        bound == 0 && rate == 0 && strcmp(hic_options_choice(options, "METHOD"), "AUTO") == 0)
        coder_note_loss(context, "JPEG data from a pipe cannot be kept, so the file may be several "
                                 "times as large as the source: name the JPEG file instead");
}

bool jpeg_data_offer(coder_context *context, jpeg_data *data, const hic_options *options,
                     hic_writer *writer) {
    coder_source_path(context, data->path);
    note_piped_jpeg(context, data->path, options);
    HIC_STRUCT(hic_jpeg_source, source);
    data->bytes = hic_map_path(data->path, &data->nbytes);
    if (!data->bytes || !describe(data, context->image, &source))
        return true;
    source.name = data->path;
    source.read = read_bytes;
    source.user = data;
    source.file_nbytes = data->nbytes;
    source.file = data->file;
    return coder_check(context, hic_writer_use_jpeg(writer, &source, &context->error));
}

void jpeg_data_close(jpeg_data *data) {
    hic_reader_close(data->file);
    if (data->bytes)
        hic_unmap_file(data->bytes, data->nbytes);
}
