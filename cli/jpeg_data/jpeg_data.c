#include "jpeg_data/jpeg_data.h"

#include "support/window_iterator.h"

static bool read_file(void *file, uint64_t offset, void *data, size_t nbytes) {
    return input_read(file, offset, data, nbytes);
}

hic_jpeg_source jpeg_data_of_file(input_file *file) {
    return (hic_jpeg_source){.struct_size = sizeof(hic_jpeg_source),
                             .name = file->name,
                             .read = read_file,
                             .user = file,
                             .file_nbytes = file->nbytes};
}

static bool read_tiff(void *user, uint64_t offset, void *data, size_t nbytes) {
    const tiff_blocks *blocks = user;
    return input_read(&blocks->file->input, offset, data, nbytes);
}

static uint32_t part_height_of(const tiff_blocks *blocks) {
    uint32_t height = blocks->layout.block_height;
    if (!TIFFIsTiled(blocks->tiff))
        TIFFGetFieldDefaulted(blocks->tiff, TIFFTAG_ROWSPERSTRIP, &height);
    return smaller(height, HIC_MAX_SIDE);
}

static bool locate_part(void *user, uint32_t band, uint32_t column, uint32_t row, uint64_t *offset,
                        uint64_t *nbytes) {
    const tiff_blocks *blocks = user;
    TIFF *tiff = blocks->tiff;
    const uint32_t x = column * blocks->layout.block_width, y = row * part_height_of(blocks);
    const uint32_t index = TIFFIsTiled(tiff) ? TIFFComputeTile(tiff, x, y, 0, (uint16_t)band)
                                             : TIFFComputeStrip(tiff, y, (uint16_t)band);
    *offset = TIFFGetStrileOffset(tiff, index);
    *nbytes = TIFFGetStrileByteCount(tiff, index);
    return true;
}

hic_jpeg_source jpeg_data_of_tiff(tiff_blocks *blocks) {
    uint16_t compression = 0, photometric = 0;
    TIFFGetField(blocks->tiff, TIFFTAG_COMPRESSION, &compression);
    TIFFGetField(blocks->tiff, TIFFTAG_PHOTOMETRIC, &photometric);
    if (compression != COMPRESSION_JPEG)
        return (hic_jpeg_source){0};
    hic_jpeg_source source = jpeg_data_of_file(&blocks->file->input);
    source.read = read_tiff;
    source.locate = locate_part;
    source.user = blocks;
    source.colours = photometric == PHOTOMETRIC_YCBCR ? HIC_JPEG_FROM_YCBCR : HIC_JPEG_UNCONVERTED;
    source.part_width = blocks->layout.block_width;
    source.part_height = part_height_of(blocks);
    source.has_parts_for_each_band = blocks->layout.plane_count > 1;
    uint32_t tables_nbytes = 0;
    if (TIFFGetField(blocks->tiff, TIFFTAG_JPEGTABLES, &tables_nbytes, &source.tables))
        source.tables_nbytes = tables_nbytes;
    return source;
}
