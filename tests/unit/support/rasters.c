#include "support/rasters.h"

#include <stdio.h>

#include "support/unit.h"
#include "write/state.h"

/* In one block, as a hic_buffer needs them. */
static bool new_planes(hic_planes *planes, uint32_t width, uint32_t height, uint32_t count,
                       hic_sample_type type, hic_arena *arena) {
    *planes = (hic_planes){width, height, count, type, NULL, width * hic_sample_nbytes(type)};
    planes->data = hic_arena_take(arena, count, sizeof *planes->data);
    uint8_t *block = hic_arena_take(arena, (size_t)count * height, planes->row_stride);
    if (!planes->data || !block)
        return false;
    for (uint32_t plane = 0; plane < count; plane++)
        planes->data[plane] = block + plane * planes->row_stride * height;
    return true;
}

raster raster_new(uint32_t width, uint32_t height, uint32_t band_count, hic_sample_type type,
                  scene_kind kind, uint64_t *seed) {
    raster made = {0};
    require(hic_image_new(width, height, band_count, type, &made.image, NULL) == HIC_OK);
    require(new_planes(&made.pixels.samples, width, height, band_count, type, &made.arena));
    scene_paint(&made.pixels.samples, kind, seed);
    return made;
}

void raster_add_masks(raster *source, uint32_t count, uint64_t *seed) {
    hic_planes *masks = &source->pixels.masks;
    require(hic_image_set_mask_count(source->image, count, NULL) == HIC_OK);
    require(new_planes(masks, source->image->width, source->image->height, count, HIC_UINT8,
                       &source->arena));
    scene_paint(masks, SCENE_MAP, seed);
    for (size_t i = 0; i < (size_t)count * masks->width * masks->height; i++)
        masks->data[0][i] = masks->data[0][i] % 3 ? 255 : 0;
}

void raster_add_nodata(raster *source, uint64_t *seed) {
    const hic_planes *samples = &source->pixels.samples;
    const size_t nbytes = hic_sample_nbytes(samples->type);
    for (uint32_t band = 0; band < samples->count; band++) {
        hic_nodata nodata;
        if (samples->type == HIC_INT64 || samples->type == HIC_UINT64)
            memcpy(&nodata, samples->data[band], nbytes);
        else
            hic_samples_to_reals(hic_component_type(samples->type), samples->data[band], 1, 1,
                                 &nodata.real);
        require(hic_image_set_nodata(source->image, band, nodata, NULL) == HIC_OK);
        for (uint32_t y = 1; y < samples->height; y++)
            hic_copy_samples(hic_row(samples, band, y), (ptrdiff_t)nbytes, samples->data[band], 0,
                             HIC_MIN(y / 2 + random_below(seed, 2), samples->width), nbytes);
    }
}

void raster_free(raster *source) {
    hic_image_free(source->image);
    hic_arena_free(&source->arena);
}

hic_buffer buffer_of(const hic_planes *planes, hic_window window) {
    if (!planes->count)
        return (hic_buffer){0};
    const hic_buffer whole = {planes->data[0], (ptrdiff_t)hic_sample_nbytes(planes->type),
                              (ptrdiff_t)planes->row_stride,
                              (ptrdiff_t)(planes->row_stride * planes->height)};
    return hic_buffer_at(whole, window);
}

hic_status parse_options(const char *text, hic_options **options, hic_error *error) {
    HIC_TRY(hic_options_new(options, error));
    /* Not sscanf: MinGW's allocates, and crashes where a test makes that fail. */
    while (*(text += strspn(text, " "))) {
        char name[128];
        const size_t length = strcspn(text, " ");
        (void)snprintf(name, sizeof name, "%.*s", (int)length, text);
        char *equals = strchr(name, '=');
        require(equals);
        *equals = '\0';
        HIC_TRY(hic_options_set(*options, name, equals + 1, error));
        text += length;
    }
    return HIC_OK;
}

static bool append(void *file, const void *data, size_t nbytes) {
    hic_put_bytes(file, data, nbytes);
    return !((hic_bytes *)file)->failed;
}

hic_writer_settings settings_into(hic_bytes *file) {
    return (hic_writer_settings){sizeof(hic_writer_settings), .write = append, .user = file};
}

hic_status create_writer(const hic_image *image, hic_writer_settings settings, const char *options,
                         hic_writer **writer, hic_error *error) {
    hic_options *parsed = NULL;
    hic_status status = parse_options(options, &parsed, error);
    settings.options = parsed;
    if (status == HIC_OK)
        status = hic_writer_create(image, &settings, writer, error);
    hic_options_free(parsed);
    return status;
}

hic_status write_part(hic_writer *writer, const raster *source, hic_window window,
                      hic_error *error) {
    HIC_STRUCT(hic_write_request, request);
    request.window = window;
    request.samples = buffer_of(&source->pixels.samples, window);
    request.masks = buffer_of(&source->pixels.masks, window);
    return hic_writer_write(writer, &request, error);
}

hic_status write_with(const raster *source, hic_writer_settings settings, const char *options,
                      hic_error *error) {
    hic_writer *writer = NULL;
    const hic_window all = {0, 0, source->image->width, source->image->height};
    hic_status status = create_writer(source->image, settings, options, &writer, error);
    if (status == HIC_OK && source->encoder)
        writer->plan.encoder = source->encoder;
    if (status == HIC_OK && source->jpeg)
        status = hic_writer_use_jpeg(writer, source->jpeg, error);
    if (status == HIC_OK)
        status = write_part(writer, source, all, error);
    if (status == HIC_OK)
        status = hic_writer_finish(writer, error);
    hic_writer_free(writer);
    return status;
}

hic_bytes write_file(const raster *source, const char *options) {
    hic_bytes file = {0};
    hic_error error;
    if (write_with(source, settings_into(&file), options, &error) != HIC_OK)
        fail_msg("%s: %s", options, error.message);
    require(file.data);
    return file;
}

static bool read_ranges(void *user, const hic_range *ranges, size_t count) {
    memory_file *file = user;
    file->call_count++;
    file->range_count += count;
    for (size_t i = 0; i < count; i++) {
        require(ranges[i].offset + ranges[i].nbytes <= file->nbytes);
        require(i == 0 || ranges[i].offset > ranges[i - 1].offset);
        memcpy(ranges[i].data, file->data + ranges[i].offset, ranges[i].nbytes);
        file->read_nbytes += ranges[i].nbytes;
        file->furthest = HIC_MAX(file->furthest, ranges[i].offset + ranges[i].nbytes);
    }
    return true;
}

hic_reader_settings settings_from(memory_file *file) {
    return (hic_reader_settings){sizeof(hic_reader_settings), "test.hic", read_ranges, file,
                                 .file_nbytes = file->nbytes};
}

static hic_reader *open_with(hic_reader_settings settings) {
    hic_reader *reader = NULL;
    hic_error error;
    if (hic_reader_open(&settings, &reader, &error) != HIC_OK)
        fail_msg("%s", error.message);
    return reader;
}

hic_reader *open_file(memory_file *file) { return open_with(settings_from(file)); }

hic_reader *open_path(const char *path) {
    return open_with((hic_reader_settings){sizeof(hic_reader_settings), .path = path});
}

hic_status read_window(hic_reader *reader, uint32_t level, hic_window window, hic_tile *pixels,
                       hic_arena *arena, hic_error *error) {
    const hic_image *image = hic_reader_image(reader);
    if (!new_planes(&pixels->samples, window.width, window.height, image->band_count, image->type,
                    arena) ||
        !new_planes(&pixels->masks, window.width, window.height, image->mask_count, HIC_UINT8,
                    arena))
        return hic_no_memory(error);
    HIC_STRUCT(hic_read_request, request);
    request.level = level;
    request.window = window;
    request.samples.data = pixels->samples.data[0];
    request.masks.data = image->mask_count ? pixels->masks.data[0] : NULL;
    return hic_reader_read(reader, &request, error);
}

hic_status read_level(hic_reader *reader, uint32_t level, hic_tile *pixels, hic_arena *arena,
                      hic_error *error) {
    HIC_STRUCT(hic_level_info, info);
    HIC_TRY(hic_reader_level(reader, level, &info, error));
    return read_window(reader, level, (hic_window){0, 0, info.width, info.height}, pixels, arena,
                       error);
}

void assert_mentions(const hic_error *error, const char *words) {
    if (!strstr(error->message, words))
        fail_msg("'%s' does not mention '%s'", error->message, words);
}

void assert_same_bytes(const hic_bytes *found, const hic_bytes *expected) {
    assert_int_equal(found->nbytes, expected->nbytes);
    assert_memory_equal(found->data, expected->data, expected->nbytes);
}
