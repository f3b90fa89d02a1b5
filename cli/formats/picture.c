#include "formats/picture.h"

#include "sidecars/sidecars.h"
#include "support/errors.h"
#include "support/window_iterator.h"

static hic_status read_window(void *user, hic_window window, uint8_t *samples, uint8_t *masks,
                              hic_error *error) {
    picture *reader = user;
    (void)masks;
    return row_spool_read(&reader->rows, window, samples, error);
}

hic_status picture_open(picture *reader, const source_request *request, void (*close)(void *reader),
                        source *opened, hic_error *error) {
    *opened = (source){
        .tile_width = 1, .tile_height = 1, .read = read_window, .close = close, .reader = reader};
    reader->rows.user = reader;
    reader->rows.scratch_neighbour = request->scratch_neighbour;
    TRY(input_open(&reader->input, request->path, error));
    return request->page > 1 ? usage_error(error, "%s has no page %u: it has one page",
                                           reader->input.name, request->page)
                             : HIC_OK;
}

void picture_close(picture *reader) {
    input_close(&reader->input);
    hic_image_free(reader->image);
    scratch_close(&reader->rows.scratch);
}

hic_status picture_new_image(picture *reader, hic_window size, hic_sample_type type, hic_role first,
                             uint32_t colour_count, bool has_alpha, hic_error *error) {
    TRY(hic_image_new(size.width, size.height, colour_count + has_alpha, type, &reader->image,
                      error));
    reader->rows.width = size.width;
    reader->rows.pixel_nbytes = pixel_nbytes_of(reader->image);
    for (uint32_t band = 0; band < colour_count; band++)
        TRY(hic_image_set_role(reader->image, band, first + band, error));
    return has_alpha ? hic_image_set_role(reader->image, colour_count, HIC_ROLE_ALPHA, error)
                     : HIC_OK;
}

hic_status picture_set_resolution(hic_image *image, double x, double y, int unit,
                                  hic_error *error) {
    static const char *const units[] = {"1 (unitless)", "2 (pixels/inch)", "3 (pixels/cm)"};
    if (!(x > 0 && y > 0) || unit < 1 || unit > 3 || (unit == 1 && x == y))
        return HIC_OK;
    TRY(hic_image_set_number(image, HIC_WHOLE_IMAGE, "", "TIFFTAG_XRESOLUTION", x, error));
    TRY(hic_image_set_number(image, HIC_WHOLE_IMAGE, "", "TIFFTAG_YRESOLUTION", y, error));
    return hic_image_set_text(image, HIC_WHOLE_IMAGE, "", "TIFFTAG_RESOLUTIONUNIT", units[unit - 1],
                              error);
}

hic_status picture_finish_opening(picture *reader, source *opened, hic_error *error) {
    opened->image = reader->image;
    TRY(sidecars_read_transform(reader->input.path, false, reader->image, error));
    return sidecars_read_edits(reader->input.path, reader->image, error);
}
