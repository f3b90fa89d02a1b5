#include "commands/object_mask.h"

#include "commands/hic_files.h"
#include "files/paths.h"
#include "geo/derived_metadata.h"
#include "sidecars/sidecars.h"
#include "support/errors.h"
#include "tiff/writer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

hic_status object_mask_open(object_mask *mask, const char *path, const window_iterator *windows,
                            const char *scratch_neighbour, hic_error *error) {
    hic_status status = open_hic(path, &mask->hic, error);
    if (status == HIC_ERROR_NOT_HIC)
        status = tiff_reader_open(path, 1, scratch_neighbour, &mask->tiff, error);
    TRY(status);
    sidecars_warn_of_edits(path);
    mask->image = mask->tiff ? mask->tiff->image : hic_reader_image(mask->hic);
    const hic_window whole = full_window_of(mask->image);
    if (whole.width != windows->area.width || whole.height != windows->area.height)
        return usage_error(error, "the object mask %s is %u x %u pixels, but the image is %u x %u",
                           path, whole.width, whole.height, windows->area.width,
                           windows->area.height);
    mask->samples = allocate_window(windows, pixel_nbytes_of(mask->image));
    mask->validity = allocate_window(windows, hic_image_mask_count(mask->image));
    mask->object = allocate_window(windows, 1);
    return mask->samples && mask->validity && mask->object ? HIC_OK : no_memory(error);
}

void object_mask_close(object_mask *mask) {
    tiff_reader_close(mask->tiff);
    hic_reader_close(mask->hic);
    free(mask->samples);
    free(mask->validity);
    free(mask->object);
}

static hic_status read_window(object_mask *mask, hic_window window, hic_error *error) {
    const uint32_t mask_count = hic_image_mask_count(mask->image);
    if (mask->tiff) {
        TRY(tiff_pixels_read(&mask->tiff->samples, window, mask->samples, error));
        return mask_count ? tiff_reader_masks(mask->tiff, window, mask->validity, error) : HIC_OK;
    }
    HIC_STRUCT(hic_read_request, request);
    request.window = window;
    request.samples = interleaved(mask->samples, window.width, hic_image_band_count(mask->image),
                                  hic_sample_nbytes(hic_image_sample_type(mask->image)));
    if (mask_count)
        request.masks = interleaved(mask->validity, window.width, mask_count, 1);
    return hic_reader_read(mask->hic, &request, error);
}

/* NaN counts as zero. */
static bool is_zero(hic_sample_type type, const void *sample, size_t nbytes) {
    if (type == HIC_FLOAT32)
        return !(fabsf(*(const float *)sample) > 0);
    if (type == HIC_FLOAT64)
        return !(fabs(*(const double *)sample) > 0);
    return memcmp(sample, (any_sample){{0}}.bytes, nbytes) == 0;
}

static bool is_alpha(const hic_image *image, uint32_t band) {
    return band > 0 && hic_image_role(image, band) == HIC_ROLE_ALPHA;
}

/* Alpha takes from the object where it is zero. Any other band adds where it is valid and not. */
static void apply_band(object_mask *mask, uint32_t band, size_t pixel_count) {
    const hic_sample_type type = hic_image_sample_type(mask->image);
    const size_t nbytes = hic_sample_nbytes(type), stride = pixel_nbytes_of(mask->image);
    const size_t mask_count = hic_image_mask_count(mask->image);
    const uint8_t *sample = mask->samples + band * nbytes;
    const uint8_t *validity = mask->validity + (mask_count > 1 ? band : 0);
    const any_sample nodata = nodata_sample(mask->image, band);
    const bool takes_away = is_alpha(mask->image, band);
    for (size_t i = 0; i < pixel_count; i++, sample += stride) {
        const bool is_set = !is_zero(type, sample, nbytes);
        if (takes_away)
            mask->object[i] &= is_set;
        else
            mask->object[i] |= is_set && memcmp(sample, nodata.bytes, nbytes) != 0 &&
                               (!mask_count || validity[i * mask_count]);
    }
}

hic_status object_mask_read(object_mask *mask, hic_window window, hic_buffer *object,
                            hic_error *error) {
    const size_t pixel_count = (size_t)window.width * window.height;
    TRY(read_window(mask, window, error));
    memset(mask->object, 0, pixel_count);
    for (uint32_t band = 0; band < hic_image_band_count(mask->image); band++)
        if (!is_alpha(mask->image, band))
            apply_band(mask, band, pixel_count);
    for (uint32_t band = 0; band < hic_image_band_count(mask->image); band++)
        if (is_alpha(mask->image, band))
            apply_band(mask, band, pixel_count);
    *object = interleaved(mask->object, window.width, 1, 1);
    return HIC_OK;
}

static hic_status read_used_mask(void *writer, hic_window window, hic_buffer samples,
                                 hic_buffer masks, hic_error *error) {
    (void)masks;
    return hic_writer_object_mask(writer, window, samples, error);
}

file_format object_mask_format(const char *path) {
    return has_extension(path, ".hic") ? FORMAT_HIC : FORMAT_TIFF;
}

/* The mask lies where the image does, so that a GIS shows one over the other. */
static hic_status write_georeferenced(const char *path, hic_writer *writer, const hic_image *image,
                                      hic_image *mask, hic_error *error) {
    TRY(copy_georeferencing(image, mask, error));
    TRY(hic_image_set_role(mask, 0, HIC_ROLE_GREY, error));

    const raster source = {mask, read_used_mask, writer, hic_writer_tile_size(writer), false};
    return object_mask_format(path) == FORMAT_HIC
               ? write_hic(path, &source, error)
               : tiff_write(path, &source, COMPRESSION_ADOBE_DEFLATE, error);
}

hic_status object_mask_write(const char *path, hic_writer *writer, const hic_image *image,
                             hic_error *error) {
    hic_image *mask;
    TRY(hic_image_new(hic_image_width(image), hic_image_height(image), 1, HIC_UINT8, &mask, error));
    const hic_status status = write_georeferenced(path, writer, image, mask, error);
    hic_image_free(mask);
    return status;
}
