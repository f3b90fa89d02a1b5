#include "commands/hic_files.h"

#include "files/input.h"
#include "files/paths.h"
#include "files/scratch.h"
#include "libhic/base/platform/files.h"
#include "sidecars/sidecars.h"
#include "support/errors.h"
#include "support/progress.h"
#include "support/window_iterator.h"

#include <stdlib.h>

/* A program that was not told the format, or lacks the plugin, writes another under a .hic name. */
static hic_status name_other_format(const char *path, hic_error *error) {
    const file_format format = format_of_file(path);
    return format != FORMAT_UNKNOWN && format != FORMAT_HIC
               ? fail(error, HIC_ERROR_NOT_HIC, "%s is not a HIC file but a %s file",
                      input_name(path), format_name(format))
               : HIC_ERROR_NOT_HIC;
}

static bool read_ranges(void *input, const hic_range *ranges, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!input_read(input, ranges[i].offset, ranges[i].data, ranges[i].nbytes))
            return false;
    return true;
}

static hic_status use_standard_input(hic_reader_settings *settings, hic_error *error) {
    static input_file input; /* open until the command ends */
    if (!input.is_open)
        TRY(input_open(&input, "-", error));
    settings->read = read_ranges;
    settings->user = &input;
    settings->file_nbytes = input.nbytes;
    return HIC_OK;
}

hic_status open_hic_on_threads(const char *path, uint32_t thread_count, hic_reader **reader,
                               hic_error *error) {
    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = input_name(path);
    settings.thread_count = thread_count;
    TRY(check_is_local(path, error));
    if (is_stream(path))
        TRY(use_standard_input(&settings, error));
    const hic_status status = hic_reader_open(&settings, reader, error);
    return status == HIC_ERROR_NOT_HIC ? name_other_format(path, error) : status;
}

hic_status open_hic(const char *path, hic_reader **reader, hic_error *error) {
    return open_hic_on_threads(path, 0, reader, error);
}

const char *coarser_level_advice(const hic_reader *reader, uint32_t level) {
    return level + 1 < file_info_of(reader).level_count
               ? "; a coarser level may be whole: try hic decode --level N"
               : "";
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

static bool write_standard_output(void *user, const void *data, size_t nbytes) {
    (void)user;
    return hic_write_all(HIC_STANDARD_OUTPUT, data, nbytes);
}

static hic_writer_settings settings_for(const char *path, const hic_options *options) {
    HIC_STRUCT(hic_writer_settings, settings);
    if (is_stream(path))
        settings.write = write_standard_output;
    else
        settings.path = path;
    settings.options = options;
    settings.progress = progress_show;
    settings.notice = pass_notice;
    return settings;
}

hic_status create_hic(const char *path, const hic_image *image, const hic_options *options,
                      hic_writer **writer, hic_error *error) {
    const hic_writer_settings settings = settings_for(path, options);
    return hic_writer_create(image, &settings, writer, error);
}

hic_status update_hic(const char *path, hic_reader *reader, const hic_image *image,
                      const hic_options *options, hic_writer **writer, hic_error *error) {
    const hic_writer_settings settings = settings_for(path, options);
    return hic_writer_update(reader, image, &settings, writer, error);
}

hic_status finish_hic(const char *path, hic_writer *writer, hic_error *error) {
    TRY(hic_writer_finish(writer, error));
    sidecars_warn_of_stale(path);
    return HIC_OK;
}

static hic_status copy_windows(const raster *source, hic_writer *writer, window_iterator *windows,
                               void *memory, hic_error *error) {
    HIC_STRUCT(hic_write_request, request);
    request.samples = interleaved(memory, windows->step_width, hic_image_band_count(source->image),
                                  hic_sample_nbytes(hic_image_sample_type(source->image)));
    while (next_window(windows)) {
        request.window = windows->window;
        TRY(source->read(source->user, windows->window, request.samples, request.masks, error));
        TRY(hic_writer_write(writer, &request, error));
    }
    return HIC_OK;
}

hic_status write_hic(const char *path, const raster *source, hic_error *error) {
    hic_writer *writer;
    TRY(create_hic(path, source->image, NULL, &writer, error));
    const uint32_t side = hic_writer_tile_size(writer);
    const size_t pixel_nbytes = pixel_nbytes_of(source->image);
    window_iterator windows =
        iterate_windows(full_window_of(source->image), side, side, pixel_nbytes);
    void *memory = allocate_window(&windows, pixel_nbytes);
    hic_status status =
        memory ? copy_windows(source, writer, &windows, memory, error) : no_memory(error);
    if (status == HIC_OK)
        status = finish_hic(path, writer, error);
    free(memory);
    hic_writer_free(writer);
    return status;
}
