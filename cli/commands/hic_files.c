#include "commands/hic_files.h"

#include "support/progress.h"
#include "support/report.h"
#include "support/windows.h"

#include <stdlib.h>

hic_status open_hic(const char *path, hic_reader **reader, hic_error *error) {
    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = path;
    return hic_reader_open(&settings, reader, error);
}

hic_file_info file_info_of(const hic_reader *reader) {
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(reader, &info);
    return info;
}

static void pass_notice(void *user, const char *message) {
    (void)user;
    warning("%s", message);
}

hic_status create_hic(const char *path, const hic_image *image, const hic_options *options,
                      hic_writer **writer, hic_error *error) {
    HIC_STRUCT(hic_writer_settings, settings);
    settings.path = path;
    settings.options = options;
    settings.progress = progress_show;
    settings.notice = pass_notice;
    return hic_writer_create(image, &settings, writer, error);
}

static hic_status copy_windows(const raster *source, hic_writer *writer, window_walk *walk,
                               void *memory, hic_error *error) {
    HIC_STRUCT(hic_write_request, request);
    request.samples = interleaved(memory, walk->step_width, hic_image_band_count(source->image),
                                  hic_sample_nbytes(hic_image_sample_type(source->image)));
    while (walk_next(walk)) {
        request.window = walk->window;
        TRY(source->read(source->user, walk->window, request.samples, request.masks, error));
        TRY(hic_writer_write(writer, &request, error));
    }
    return hic_writer_finish(writer, error);
}

hic_status write_hic(const char *path, const raster *source, hic_error *error) {
    hic_writer *writer;
    TRY(create_hic(path, source->image, NULL, &writer, error));
    const uint32_t side = hic_writer_tile_size(writer);
    const size_t pixel_nbytes = pixel_nbytes_of(source->image);
    window_walk walk = walk_in_cells(whole_of(source->image), side, side, pixel_nbytes);
    void *memory = walk_allocate(&walk, pixel_nbytes);
    const hic_status status =
        memory ? copy_windows(source, writer, &walk, memory, error) : no_memory(error);
    free(memory);
    hic_writer_free(writer);
    return status;
}
