#include "tiff/writer.h"

#include "files/output.h"
#include "geo/georeferencing.h"
#include "host_common/sidecars.h"
#include "libhic/base/platform/text.h"
#include "sidecars/sidecars.h"
#include "support/errors.h"
#include "support/interrupts.h"
#include "support/metadata_items.h"
#include "support/progress.h"
#include "support/window_iterator.h"
#include "tiff/colours.h"
#include "tiff/file.h"
#include "tiff/gdal_metadata.h"
#include "tiff/min_is_white.h"
#include "tiff/profiles.h"
#include "tiff/tags.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    TILE_SIDE = 256,
    TILE_SIDE_MULTIPLE = 16, /* as TIFF demands */
    LARGEST_INTERLEAVED_PIXEL_NBYTES = 64
};
/* Half of what a classic TIFF holds, since compression can also make data grow. */
#define LARGEST_CLASSIC_NBYTES 2e9

/* One directory: that of the samples, or that of the masks. */
typedef struct directory {
    TIFF *tiff;
    const raster *source;
    uint16_t compression;
    bool is_mask, is_inverted;
    uint32_t band_count;
    tiff_samples samples;

    uint32_t tile_width, tile_height, plane_count;
    window_iterator windows;
    hic_buffer pixels; /* of the current window */
    uint8_t *tile;
} directory;

hic_status tiff_compression_named(const char *name, uint16_t *compression, hic_error *error) {
    static const struct {
        const char *name;
        uint16_t compression;
    } known[] = {{"none", COMPRESSION_NONE},
                 {"deflate", COMPRESSION_ADOBE_DEFLATE},
                 {"lzw", COMPRESSION_LZW},
                 {"zstd", COMPRESSION_ZSTD}};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strcasecmp(name, known[i].name) == 0) {
            *compression = known[i].compression;
            return TIFFIsCODECConfigured(*compression)
                       ? HIC_OK
                       : usage_error(error, "this libtiff was built without %s", known[i].name);
        }
    return usage_error(error, "--compress must be none, deflate, lzw or zstd, not '%s'", name);
}

static hic_status write_failed(const directory *out, hic_error *error) {
    return fail(error, HIC_ERROR_IO, "cannot write %s: %s", TIFFFileName(out->tiff),
                errno ? strerror(errno) : tiff_cause());
}

static uint32_t tile_side_for(uint32_t side, uint32_t largest) {
    return smaller(largest, divide_up(side, TILE_SIDE_MULTIPLE) * TILE_SIDE_MULTIPLE);
}

static hic_status start_directory(directory *out, hic_error *error) {
    const hic_window whole = full_window_of(out->source->image);
    const size_t sample_nbytes = hic_sample_nbytes(out->samples.type);
    const size_t pixel_nbytes = out->band_count * sample_nbytes;
    /* A source has small tiles where it has so many bands that larger ones would not fit. */
    const uint32_t side = tile_side_for(out->source->tile_size, TILE_SIDE);
    const uint32_t cell_side = divide_up(out->source->tile_size, side) * side;
    out->tile_width = tile_side_for(whole.width, side);
    out->tile_height = tile_side_for(whole.height, side);
    out->plane_count = pixel_nbytes > LARGEST_INTERLEAVED_PIXEL_NBYTES ? out->band_count : 1;
    out->windows = iterate_windows(whole, cell_side, cell_side, pixel_nbytes);
    out->pixels = interleaved(allocate_window(&out->windows, pixel_nbytes), out->windows.step_width,
                              out->band_count, sample_nbytes);
    out->tile = calloc((size_t)out->tile_width * out->tile_height, pixel_nbytes / out->plane_count);
    return out->pixels.data && out->tile ? HIC_OK : no_memory(error);
}

static hic_status read_window(directory *out, hic_error *error) {
    const hic_buffer none = {0};
    return out->source->read(out->source->user, out->windows.window,
                             out->is_mask ? none : out->pixels, out->is_mask ? out->pixels : none,
                             error);
}

/* TIFF's masks have one bit. GDAL needs eight for a soft mask, and for one of each band. */
static hic_status choose_mask_bits(directory *out, hic_error *error) {
    const window_iterator start = out->windows;
    bool needs_bytes = out->band_count > 1;
    while (!needs_bytes && next_window(&out->windows)) {
        TRY(check_interrupt(error));
        TRY(read_window(out, error));
        for (uint32_t y = 0; y < out->windows.window.height; y++) {
            const uint8_t *row = buffer_at(out->pixels, 0, y, 0).data;
            for (size_t i = 0; i < (size_t)out->windows.window.width * out->band_count; i++)
                needs_bytes |= row[i] != 0 && row[i] != 255;
        }
    }
    out->windows = start;
    out->samples.bits = needs_bytes ? 8 : 1;
    return HIC_OK;
}

static hic_status write_layout(const directory *out, hic_error *error) {
    TIFF *tiff = out->tiff;
    const int planar = out->plane_count > 1 ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG;
    return tiff_check_tag(TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, out->windows.area.width) &&
                              TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, out->windows.area.height) &&
                              TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, out->band_count) &&
                              TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, out->samples.bits) &&
                              TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, out->samples.format) &&
                              TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, planar) &&
                              TIFFSetField(tiff, TIFFTAG_TILEWIDTH, out->tile_width) &&
                              TIFFSetField(tiff, TIFFTAG_TILELENGTH, out->tile_height) &&
                              TIFFSetField(tiff, TIFFTAG_COMPRESSION, out->compression),
                          "raster", error);
}

/* Each step takes from `unwritten` the items for which it has tags, and GDAL's tag the rest. */
static hic_status write_items(const directory *out, hic_image *unwritten, hic_error *error) {
    TRY(tiff_colours_write(out->tiff, out->samples, unwritten, error));
    if (out->is_inverted) {
        TRY(min_is_white_invert_metadata(unwritten, out->samples, error));
        /* GDAL shows such a band through a palette, which a role of grey would overrule. */
        TRY(hic_image_set_role(unwritten, 0, HIC_ROLE_PALETTE, error));
    }
    TRY(tiff_profiles_write(out->tiff, unwritten, error));
    TRY(tiff_tags_write(out->tiff, unwritten, error));
    TRY(georeferencing_write(out->tiff, unwritten, error));
    return gdal_metadata_write(out->tiff, unwritten, error);
}

static hic_status write_metadata(const directory *out, hic_error *error) {
    if (out->is_mask)
        return tiff_check_tag(TIFFSetField(out->tiff, TIFFTAG_SUBFILETYPE, FILETYPE_MASK) &&
                                  TIFFSetField(out->tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MASK),
                              "mask", error);
    hic_image *unwritten;
    TRY(hic_image_copy(out->source->image, out->windows.area.width, out->windows.area.height,
                       &unwritten, error));
    const hic_status status = write_items(out, unwritten, error);
    hic_image_free(unwritten);
    return status;
}

/* `x` and `y` are counted within the window. */
static hic_status write_tile(directory *out, uint32_t x, uint32_t y, uint32_t plane,
                             hic_error *error) {
    const hic_window window = out->windows.window;
    const size_t band_count = out->band_count / out->plane_count;
    const size_t row_nbytes = out->tile_width * band_count * out->samples.bits / 8;
    const size_t count = smaller(out->tile_width, window.width - x) * band_count;
    const size_t stride =
        out->plane_count == 1 ? out->pixels.band_stride : out->pixels.pixel_stride;
    bool all_fit = true;
    memset(out->tile, 0, row_nbytes * out->tile_height);
    for (uint32_t row = 0; row < smaller(out->tile_height, window.height - y); row++)
        all_fit &= tiff_pack(out->samples, buffer_at(out->pixels, x, y + row, plane).data, stride,
                             count, out->tile + row * row_nbytes);
    /* Clamping is what turns a mask's 255 into 1, and it only lessens a lossy sample's error. */
    if (!all_fit && !out->is_mask && !out->source->is_lossy)
        return bad_data(error, "a sample near pixel %u,%u exceeds the %u bits that its band claims",
                        window.x + x, window.y + y, out->samples.bits);
    errno = 0;
    if (TIFFWriteTile(out->tiff, out->tile, window.x + x, window.y + y, 0, plane) < 0)
        return write_failed(out, error);
    return check_interrupt(error);
}

static hic_status write_tiles(directory *out, hic_error *error) {
    while (next_window(&out->windows)) {
        TRY(read_window(out, error));
        if (out->is_inverted)
            min_is_white_invert(out->samples, out->pixels, out->windows.window.width,
                                out->windows.window.height);
        for (uint32_t y = 0; y < out->windows.window.height; y += out->tile_height)
            for (uint32_t x = 0; x < out->windows.window.width; x += out->tile_width)
                for (uint32_t plane = 0; plane < out->plane_count; plane++)
                    TRY(write_tile(out, x, y, plane, error));
        TRY(progress_step(fraction_iterated(&out->windows), error));
    }
    errno = 0;
    return TIFFWriteDirectory(out->tiff) ? HIC_OK : write_failed(out, error);
}

static hic_status fill_directory(directory *out, hic_error *error) {
    TRY(start_directory(out, error));
    if (out->is_mask)
        TRY(choose_mask_bits(out, error));
    TRY(write_layout(out, error));
    TRY(write_metadata(out, error));
    return write_tiles(out, error);
}

static hic_status write_directory(directory out, hic_error *error) {
    const hic_status status = fill_directory(&out, error);
    free(out.pixels.data);
    free(out.tile);
    return status;
}

/* The bits that every band claims to use; 0 where they differ or make no claim. */
static double common_bits(const hic_image *image) {
    const double bits = hic_image_number(image, 0, HIC_DOMAIN, HIC_KEY_BITS, 0);
    for (uint32_t band = 1; band < hic_image_band_count(image); band++)
        if (hic_image_number(image, band, HIC_DOMAIN, HIC_KEY_BITS, 0) != bits)
            return 0;
    return bits;
}

static hic_status write_directories(TIFF *tiff, const raster *source, uint16_t compression,
                                    hic_error *error) {
    const hic_image *image = source->image;
    directory out = {.tiff = tiff, .source = source, .compression = compression};
    out.band_count = hic_image_band_count(image);
    out.samples = tiff_samples_for_type(hic_image_sample_type(image), common_bits(image));
    out.is_inverted = min_is_white_is_noted(image, out.samples);
    TRY(write_directory(out, error));

    out.is_inverted = false;
    out.is_mask = true;
    out.band_count = hic_image_mask_count(image);
    out.samples = tiff_samples_for_type(HIC_UINT8, 0);
    return out.band_count ? write_directory(out, error) : HIC_OK;
}

static bool needs_big_tiff(const hic_image *image) {
    const double width = hic_image_width(image) + (double)TILE_SIDE;
    const double height = hic_image_height(image) + (double)TILE_SIDE;
    return width * height * (double)(pixel_nbytes_of(image) + hic_image_mask_count(image)) >
           LARGEST_CLASSIC_NBYTES;
}

static hic_status write_file(pending_file *file, const raster *source, uint16_t compression,
                             hic_error *error) {
    TIFF *tiff = tiff_create(file->descriptor, file->name, needs_big_tiff(source->image));
    if (!tiff)
        return io_failed(error, "write", file->name);
    const hic_status status = write_directories(tiff, source, compression, error);
    /* Only a failure leaves something to flush, and then the file is discarded. */
    TIFFClose(tiff);
    TRY(status);
    return pending_file_commit(file, error);
}

hic_status tiff_write(const char *path, const raster *source, uint16_t compression,
                      hic_error *error) {
    pending_file file = {0};
    hic_status status = pending_file_create(&file, path, error);
    if (status == HIC_OK)
        status = write_file(&file, source, compression, error);
    pending_file_discard(&file);
    TRY(status);
    sidecars_warn_of_stale(path);
    if (!hic_image_geotransform(source->image, (double[6]){0}))
        sidecars_warn_of_world_file(path, HOST_SIDECAR_IS_STALE);
    return HIC_OK;
}
