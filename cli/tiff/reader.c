#include "tiff/reader.h"

#include "geo/georeferencing.h"
#include "sidecars/sidecars.h"
#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/window_iterator.h"
#include "tiff/colours.h"
#include "tiff/gdal_metadata.h"
#include "tiff/min_is_white.h"
#include "tiff/profiles.h"
#include "tiff/tags.h"

#include <stdlib.h>

static hic_status open_masks(tiff_reader *reader, hic_error *error) {
    TRY(tiff_pixels_open(&reader->masks, &reader->file, reader->page.mask_offset,
                         reader->samples.strips.scratch_neighbour, error));
    const tiff_layout *page = &reader->samples.blocks.layout, *mask = &reader->masks.blocks.layout;
    if (mask->width == page->width && mask->height == page->height &&
        mask->samples.type == HIC_UINT8 &&
        (mask->band_count == 1 || mask->band_count == page->band_count))
        return hic_image_set_mask_count(reader->image, mask->band_count, error);
    warning("%s: its mask is left out, as it does not fit the image", reader->file.input.name);
    return HIC_OK;
}

static hic_status open_page(tiff_reader *reader, const char *path, uint32_t page,
                            const char *scratch_neighbour, hic_error *error) {
    TRY(tiff_file_open(&reader->file, path, error));
    TRY(tiff_file_find_page(&reader->file, page, &reader->page, error));
    TRY(tiff_pixels_open(&reader->samples, &reader->file, reader->page.offset, scratch_neighbour,
                         error));
    tiff_blocks *blocks = &reader->samples.blocks;
    TRY(hic_image_new(blocks->layout.width, blocks->layout.height, blocks->layout.band_count,
                      blocks->layout.samples.type, &reader->image, error));
    TRY(tiff_nodata_read(blocks->tiff, reader->image, error));
    TRY(tiff_colours_read(blocks->tiff, &blocks->layout, reader->image, error));
    blocks->fill = nodata_sample(reader->image, 0);
    return reader->page.mask_offset ? open_masks(reader, error) : HIC_OK;
}

hic_status tiff_reader_open(const char *path, uint32_t page, const char *scratch_neighbour,
                            tiff_reader **reader, hic_error *error) {
    tiff_reader *opened = calloc(1, sizeof *opened);
    if (!opened)
        return no_memory(error);
    const hic_status status = open_page(opened, path, page, scratch_neighbour, error);
    if (status == HIC_OK)
        *reader = opened;
    else
        tiff_reader_close(opened);
    return status;
}

void tiff_reader_close(tiff_reader *reader) {
    if (!reader)
        return;
    tiff_pixels_close(&reader->samples);
    tiff_pixels_close(&reader->masks);
    tiff_file_close(&reader->file);
    hic_image_free(reader->image);
    free(reader);
}

/* As in GDAL, a sidecar counts where the tags give no geotransform, even if they have tie points.
 */
static hic_status read_georeferencing(tiff_reader *reader, hic_error *error) {
    TIFF *tiff = reader->samples.blocks.tiff;
    const char *path = reader->file.input.path;
    double transform[6];
    if (!georeferencing_read_transform(tiff, transform))
        TRY(sidecars_read_transform(path, true, reader->image, error));
    else if (transform[0] == 0 && transform[3] == 0)
        sidecars_warn_of_world_file(path, "is not read: as in GDAL, the TIFF's own geotransform "
                                          "comes first; hic edit --world-file applies it");
    return georeferencing_read(tiff, reader->image, error);
}

static hic_status invert_grey(tiff_reader *reader, hic_error *error) {
    reader->is_inverted = true;
    TRY(hic_image_set_role(reader->image, 0, HIC_ROLE_GREY, error));
    TRY(min_is_white_note(reader->image, error));
    return min_is_white_invert_metadata(reader->image, reader->samples.blocks.layout.samples,
                                        error);
}

hic_status tiff_reader_read_metadata(tiff_reader *reader, hic_error *error) {
    TIFF *tiff = reader->samples.blocks.tiff;
    const tiff_layout *layout = &reader->samples.blocks.layout;
    hic_image *image = reader->image;
    if (layout->is_converted)
        warning("%s: its colours are turned into 8-bit RGB, which cannot be undone exactly",
                reader->file.input.name);
    else if (layout->photometric > PHOTOMETRIC_SEPARATED)
        warning("%s: its samples are kept, but not their colour space (Photometric %u)",
                reader->file.input.name, layout->photometric);
    if (tiff_samples_are_packed(layout->samples))
        for (uint32_t band = 0; band < layout->band_count; band++)
            TRY(hic_image_set_number(image, band, HIC_DOMAIN, HIC_KEY_BITS, layout->samples.bits,
                                     error));
    TRY(tiff_tags_read(tiff, image, error));
    TRY(read_georeferencing(reader, error));
    TRY(gdal_metadata_read(tiff, image, error));
    TRY(tiff_profiles_read(&reader->file, tiff, image, error));
    TRY(sidecars_read_edits(reader->file.input.path, image, error));
    if (min_is_white_is_grey(tiff, layout))
        return invert_grey(reader, error);
    /* GDAL shows a bilevel image through its palette, whatever its own tag says. */
    const bool is_bilevel = layout->samples.bits == 1 && hic_image_palette(image, 0, NULL, 0);
    return is_bilevel ? hic_image_set_role(image, 0, HIC_ROLE_PALETTE, error) : HIC_OK;
}

hic_status tiff_reader_samples(tiff_reader *reader, hic_window window, void *samples,
                               hic_error *error) {
    const tiff_layout *layout = &reader->samples.blocks.layout;
    TRY(tiff_pixels_read(&reader->samples, window, samples, error));
    if (reader->is_inverted)
        min_is_white_invert(layout->samples,
                            interleaved(samples, window.width, layout->band_count,
                                        hic_sample_nbytes(layout->samples.type)),
                            window.width, window.height);
    return HIC_OK;
}

hic_status tiff_reader_masks(tiff_reader *reader, hic_window window, uint8_t *masks,
                             hic_error *error) {
    const tiff_layout *layout = &reader->masks.blocks.layout;
    TRY(tiff_pixels_read(&reader->masks, window, masks, error));
    if (layout->samples.bits == 1)
        for (size_t i = 0; i < (size_t)window.width * window.height * layout->band_count; i++)
            masks[i] *= 255;
    return HIC_OK;
}
