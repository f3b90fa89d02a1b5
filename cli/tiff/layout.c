#include "tiff/layout.h"

#include "support/errors.h"
#include "support/window_iterator.h"

#define LARGEST_WHOLE_STRIP_NBYTES ((uint64_t)1 << 20)
#define LARGEST_BLOCK_NBYTES ((uint64_t)1 << 31)

static uint16_t short_tag(TIFF *tiff, uint32_t tag) {
    uint16_t value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

static uint32_t long_tag(TIFF *tiff, uint32_t tag) {
    uint32_t value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

static hic_status check_support(TIFF *tiff, const tiff_layout *layout, hic_error *error) {
    const char *path = TIFFFileName(tiff);
    const uint16_t compression = short_tag(tiff, TIFFTAG_COMPRESSION);
    if (!TIFFIsCODECConfigured(compression)) {
        const TIFFCodec *codec = TIFFFindCODEC(compression);
        return bad_data(error, "%s uses compression %u (%s), which this libtiff cannot decode",
                        path, compression, codec ? codec->name : "unknown");
    }
    if (long_tag(tiff, TIFFTAG_IMAGEDEPTH) > 1)
        return bad_data(error, "%s is a volume (its ImageDepth is over 1), not a raster", path);
    if (!layout->width || !layout->height || layout->width > HIC_MAX_SIDE ||
        layout->height > HIC_MAX_SIDE)
        return bad_data(error, "%s is %u x %u pixels; a side must be from 1 to %u", path,
                        layout->width, layout->height, HIC_MAX_SIDE);
    return HIC_OK;
}

static hic_status read_colour_space(TIFF *tiff, tiff_layout *layout, hic_error *error) {
    if (!TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &layout->photometric))
        layout->photometric = PHOTOMETRIC_MINISBLACK;
    const uint16_t stored = layout->photometric;
    if (stored == PHOTOMETRIC_YCBCR && layout->plane_count == 1 &&
        short_tag(tiff, TIFFTAG_COMPRESSION) == COMPRESSION_JPEG) {
        TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
        layout->photometric = PHOTOMETRIC_RGB;
        return HIC_OK;
    }
    if (stored != PHOTOMETRIC_YCBCR && stored != PHOTOMETRIC_CIELAB && stored != PHOTOMETRIC_LOGL &&
        stored != PHOTOMETRIC_LOGLUV)
        return HIC_OK;

    char reason[1024];
    /* As in GDAL, Lab keeps its samples where 8-bit RGB would lose bits or bands. */
    if (stored == PHOTOMETRIC_CIELAB &&
        (short_tag(tiff, TIFFTAG_BITSPERSAMPLE) > 8 || !TIFFRGBAImageOK(tiff, reason)))
        return HIC_OK;
    TIFFRGBAImage converter;
    if (!TIFFRGBAImageBegin(&converter, tiff, true, reason))
        return bad_data(error, "libtiff cannot turn the colours of %s into RGB: %s",
                        TIFFFileName(tiff), reason);
    TIFFRGBAImageEnd(&converter);
    layout->is_converted = true;
    layout->photometric = PHOTOMETRIC_RGB;
    layout->band_count = stored == PHOTOMETRIC_YCBCR ? 3 : 4;
    layout->plane_count = 1;
    return HIC_OK;
}

static hic_status read_samples(TIFF *tiff, tiff_layout *layout, hic_error *error) {
    const uint16_t format =
        layout->is_converted ? SAMPLEFORMAT_UINT : short_tag(tiff, TIFFTAG_SAMPLEFORMAT);
    const uint16_t bits = layout->is_converted ? 8 : short_tag(tiff, TIFFTAG_BITSPERSAMPLE);
    if (!tiff_samples_from_tags(format, bits, &layout->samples))
        return bad_data(error, "%s has %u-bit samples of SampleFormat %u, which HIC cannot hold",
                        TIFFFileName(tiff), bits, format);
    return HIC_OK;
}

/* These codecs decode nothing less than a strip. */
static bool needs_whole_strips(TIFF *tiff) {
    const uint16_t compression = short_tag(tiff, TIFFTAG_COMPRESSION);
    return compression == COMPRESSION_JBIG || compression == COMPRESSION_WEBP;
}

static hic_status read_blocks(TIFF *tiff, tiff_layout *layout, hic_error *error) {
    const bool is_tiled = TIFFIsTiled(tiff);
    layout->block_kind = is_tiled ? TIFF_BLOCK_TILE : TIFF_BLOCK_STRIP;
    layout->block_width = is_tiled ? long_tag(tiff, TIFFTAG_TILEWIDTH) : layout->width;
    layout->block_height = is_tiled ? long_tag(tiff, TIFFTAG_TILELENGTH)
                                    : smaller(long_tag(tiff, TIFFTAG_ROWSPERSTRIP), layout->height);
    const uint64_t pixel_bits =
        (uint64_t)layout->band_count / layout->plane_count * layout->samples.bits;
    const uint64_t row_nbytes = divide_up(layout->block_width * pixel_bits, 8);
    if (!row_nbytes || !layout->block_height)
        return bad_data(error, "%s has empty strips or tiles", TIFFFileName(tiff));

    if (!is_tiled && layout->block_height > LARGEST_WHOLE_STRIP_NBYTES / row_nbytes &&
        !layout->is_converted && !needs_whole_strips(tiff)) {
        layout->block_kind = TIFF_BLOCK_ROW;
        layout->block_height = 1;
    }
    if (layout->block_height > LARGEST_BLOCK_NBYTES / row_nbytes)
        return fail(error, HIC_ERROR_LIMIT, "%s can only be decoded in pieces of over 2 GiB",
                    TIFFFileName(tiff));
    layout->row_nbytes = row_nbytes;
    /* libtiff writes rows of its own reckoning into our memory. */
    if (!layout->is_converted &&
        row_nbytes != (is_tiled ? TIFFTileRowSize64(tiff) : TIFFScanlineSize64(tiff)))
        return bad_data(error, "the tags of %s disagree on the size of a row", TIFFFileName(tiff));
    return HIC_OK;
}

hic_status tiff_layout_read(TIFF *tiff, tiff_layout *layout, hic_error *error) {
    const uint16_t band_count = short_tag(tiff, TIFFTAG_SAMPLESPERPIXEL);
    const bool is_planar = short_tag(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    *layout = (tiff_layout){.width = long_tag(tiff, TIFFTAG_IMAGEWIDTH),
                            .height = long_tag(tiff, TIFFTAG_IMAGELENGTH),
                            .band_count = band_count,
                            .plane_count = is_planar ? larger(band_count, 1) : 1};
    TRY(check_support(tiff, layout, error));
    TRY(read_colour_space(tiff, layout, error));
    TRY(read_samples(tiff, layout, error));
    return read_blocks(tiff, layout, error);
}
