#include "commands/object_mask.h"

#include "commands/hic_output.h"
#include "support/files.h"
#include "support/items.h"
#include "support/report.h"
#include "tiff/writer.h"

#include <stdlib.h>
#include <string.h>

hic_status object_mask_open(object_mask *mask, const char *path, const window_walk *walk,
                            const char *scratch_neighbour, hic_error *error) {
    hic_status status = open_hic(path, &mask->hic, error);
    if (status == HIC_ERROR_NOT_HIC)
        status = tiff_reader_open(path, 1, scratch_neighbour, &mask->tiff, error);
    TRY(status);
    mask->image = mask->tiff ? mask->tiff->image : hic_reader_image(mask->hic);
    const hic_window whole = whole_of(mask->image);
    if (whole.width != walk->area.width || whole.height != walk->area.height)
        return misuse(error, "the object mask %s is %u x %u pixels, but the image is %u x %u", path,
                      whole.width, whole.height, walk->area.width, walk->area.height);
    mask->samples = walk_allocate(walk, pixel_nbytes_of(mask->image));
    return mask->samples ? HIC_OK : no_memory(error);
}

void object_mask_close(object_mask *mask) {
    tiff_reader_close(mask->tiff);
    hic_reader_close(mask->hic);
    free(mask->samples);
}

hic_status object_mask_read(object_mask *mask, hic_window window, hic_buffer *object,
                            hic_error *error) {
    const size_t sample_nbytes = hic_sample_nbytes(hic_image_sample_type(mask->image));
    HIC_STRUCT(hic_read_request, request);
    request.window = window;
    request.samples =
        interleaved(mask->samples, window.width, hic_image_band_count(mask->image), sample_nbytes);
    TRY(mask->tiff ? tiff_pixels_read(&mask->tiff->samples, window, mask->samples, error)
                   : hic_reader_read(mask->hic, &request, error));

    const any_sample zero = {{0}};
    for (size_t i = 0; i < (size_t)window.width * window.height; i++)
        mask->samples[i] = memcmp(mask->samples + i * request.samples.pixel_stride, zero.bytes,
                                  sample_nbytes) != 0;
    *object = interleaved(mask->samples, window.width, 1, 1);
    return HIC_OK;
}

static hic_status read_used_mask(void *writer, hic_window window, hic_buffer samples,
                                 hic_buffer masks, hic_error *error) {
    (void)masks;
    return hic_writer_object_mask(writer, window, samples, error);
}

/* The mask lies where the image does, so that a GIS shows one over the other. */
static hic_status write_placed(const char *path, hic_writer *writer, const hic_image *image,
                               hic_image *mask, hic_error *error) {
    static const char *const keys[] = {HIC_KEY_CRS, HIC_KEY_CRS_EPOCH, HIC_KEY_AXIS_ORDER};
    double transform[6];
    if (hic_image_geotransform(image, transform))
        TRY(hic_image_set_geotransform(mask, transform, error));
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *text = item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, keys[i]);
        if (text)
            TRY(hic_image_set_text(mask, HIC_WHOLE_IMAGE, HIC_DOMAIN, keys[i], text, error));
    }
    TRY(hic_image_set_role(mask, 0, HIC_ROLE_GREY, error));

    const raster source = {mask, read_used_mask, writer, hic_writer_tile_size(writer), false};
    return has_extension(path, ".hic")
               ? write_hic(path, &source, error)
               : tiff_write(path, &source, COMPRESSION_ADOBE_DEFLATE, error);
}

hic_status object_mask_write(const char *path, hic_writer *writer, const hic_image *image,
                             hic_error *error) {
    hic_image *mask;
    TRY(hic_image_new(hic_image_width(image), hic_image_height(image), 1, HIC_UINT8, &mask, error));
    const hic_status status = write_placed(path, writer, image, mask, error);
    hic_image_free(mask);
    return status;
}
