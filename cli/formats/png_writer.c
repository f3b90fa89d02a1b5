#include "formats/png_writer.h"

#include "files/output.h"
#include "files/paths.h"
#include "files/scratch.h"
#include "formats/png_colours.h"
#include "formats/png_errors.h"
#include "formats/png_metadata.h"
#include "host_common/sidecars.h"
#include "host_common/world_files.h"
#include "libhic/base/platform/files.h"
#include "sidecars/sidecars.h"
#include "sidecars/world_file.h"
#include "support/errors.h"
#include "support/progress.h"
#include "support/window_iterator.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_PNG_PIXEL_NBYTES = 8, COMPRESSED_CHUNK_NBYTES = 256 << 10 };
/* A row of tiles that takes more is decoded several times over, for a part of its rows. */
#define LARGEST_STRIP_NBYTES (4 * WINDOW_NBYTES)

typedef struct png_writer {
    const raster *source;
    pending_file file, world_file;
    char *world_path; /* NULL where none is written */
    png_colours colours;
    png_structp png;
    png_infop info;
    png_cause cause;
    hic_buffer samples, masks; /* of one strip of rows */
    uint8_t *row;
} png_writer;

static void put_bytes(png_structp png, png_bytep data, size_t nbytes) {
    const png_writer *out = png_get_io_ptr(png);
    if (!hic_write_all(out->file.descriptor, data, nbytes))
        png_error(png, strerror(errno));
}

static void flush_nothing(png_structp png) { (void)png; }

static void pass_warning(png_structp png, const char *message) {
    const png_writer *out = png_get_io_ptr(png);
    if (out)
        warning("%s: %s", out->file.name, message);
}

static hic_status write_strip(png_writer *out, hic_window strip, hic_error *error) {
    const raster *source = out->source;
    TRY(source->read(source->user, strip, out->samples, (hic_buffer){0}, error));
    if (out->colours.mask_count)
        TRY(source->read(source->user, strip, (hic_buffer){0}, out->masks, error));
    for (uint32_t y = 0; y < strip.height; y++) {
        if (!png_colours_convert_row(&out->colours, buffer_at(out->samples, 0, y, 0).data,
                                     buffer_at(out->masks, 0, y, 0).data, out->row))
            return bad_data(error,
                            "%s: row %u has an index past the palette's end; a TIFF can "
                            "hold that",
                            out->file.name, strip.y + y);
        png_write_row(out->png, out->row);
    }
    return HIC_OK;
}

static hic_status write_rows(png_writer *out, hic_error *error) {
    const hic_image *image = out->source->image;
    const hic_window whole = full_window_of(image);
    const size_t pixel_nbytes = pixel_nbytes_of(image), mask_count = out->colours.mask_count;
    uint32_t height = out->source->tile_size;
    while (height > 1 && (pixel_nbytes + mask_count) * whole.width > LARGEST_STRIP_NBYTES / height)
        height /= 2;
    window_iterator strips = iterate_windows(whole, whole.width, height, pixel_nbytes);
    out->samples = interleaved(allocate_window(&strips, pixel_nbytes), whole.width,
                               out->colours.band_count, 1 + out->colours.is_wide);
    out->masks = interleaved(allocate_window(&strips, mask_count), whole.width, mask_count, 1);
    out->row = calloc(whole.width, LARGEST_PNG_PIXEL_NBYTES);
    if (!out->samples.data || !out->masks.data || !out->row)
        return no_memory(error);
    while (next_window(&strips)) {
        TRY(write_strip(out, strips.window, error));
        TRY(progress_step(fraction_iterated(&strips), error));
    }
    return HIC_OK;
}

static hic_status write_chunks(png_writer *out, hic_error *error) {
    if (setjmp(png_jmpbuf(out->png)))
        return fail(error, HIC_ERROR_IO, "cannot write %s: %s", out->file.name, out->cause.text);
    png_set_write_fn(out->png, out, put_bytes, flush_nothing);
    png_set_user_limits(out->png, HIC_MAX_SIDE, HIC_MAX_SIDE);
    png_set_compression_buffer_size(out->png, COMPRESSED_CHUNK_NBYTES);
    png_set_benign_errors(out->png, true); /* so that an unfit colour profile is only left out */
    png_set_option(out->png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
    png_colours_write(&out->colours, out->png, out->info, out->file.name);
    TRY(png_metadata_write(out->png, out->info, out->source->image, out->file.name, error));
    png_write_info(out->png, out->info);
    png_set_packing(out->png);
    TRY(write_rows(out, error));
    png_write_end(out->png, NULL);
    return HIC_OK;
}

static hic_status start_world_file(png_writer *out, const char *path, bool is_forced,
                                   hic_error *error) {
    double transform[6];
    if (!hic_image_geotransform(out->source->image, transform))
        return HIC_OK;
    if (!has_extension(path, ".png")) {
        warning("%s: the georeferencing is left out, as only a name that ends in .png gets a world "
                "file",
                output_name(path));
        return HIC_OK;
    }
    out->world_path = host_world_file_name(path);
    if (!out->world_path)
        return no_memory(error);
    TRY(check_output(out->world_path, path, error));
    if (!is_forced && hic_is_regular_file(out->world_path) && !is_world_file(out->world_path))
        return usage_error(error, "%s exists and is not a world file: --force replaces it",
                           out->world_path);
    TRY(pending_file_create(&out->world_file, out->world_path, error));
    return world_file_write(&out->world_file, transform, error);
}

static hic_status write_files(png_writer *out, const char *path, bool is_forced, hic_error *error) {
    TRY(png_colours_choose(&out->colours, out->source->image, output_name(path), error));
    TRY(pending_file_create(&out->file, path, error));
    TRY(start_world_file(out, path, is_forced, error));
    out->png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, &out->cause, keep_png_error, pass_warning);
    out->info = out->png ? png_create_info_struct(out->png) : NULL;
    if (!out->info)
        return no_memory(error);
    TRY(write_chunks(out, error));
    TRY(pending_file_commit(&out->file, error));
    sidecars_warn_of_stale(path);
    if (out->world_path)
        return pending_file_commit(&out->world_file, error);
    sidecars_warn_of_world_file(path, HOST_SIDECAR_IS_STALE);
    return HIC_OK;
}

hic_status png_file_write(const char *path, const raster *source, bool is_forced,
                          hic_error *error) {
    png_writer out = {.source = source};
    const hic_status status = write_files(&out, path, is_forced, error);
    png_destroy_write_struct(&out.png, &out.info);
    pending_file_discard(&out.file);
    pending_file_discard(&out.world_file);
    free(out.world_path);
    free(out.colours.palette);
    free(out.samples.data);
    free(out.masks.data);
    free(out.row);
    return status;
}
