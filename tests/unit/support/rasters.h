/* Whole rasters and files in memory, through the public interface. */
#ifndef TESTS_RASTERS_H
#define TESTS_RASTERS_H

#include "base/bytes.h"
#include "support/scenes.h"
#include "tile/tile.h"

typedef struct raster {
    hic_image *image;
    hic_tile pixels;
    hic_arena arena;
    /* For write_with. Each may be NULL. */
    const struct hic_encoder *encoder; /* one that METHOD cannot name */
    const hic_jpeg_source *jpeg;
} raster;

raster raster_new(uint32_t width, uint32_t height, uint32_t band_count, hic_sample_type type,
                  scene_kind kind, uint64_t *seed);
void raster_add_masks(raster *source, uint32_t count, uint64_t *seed);
/* Makes the value of the first pixel nodata, and paints some holes with it. */
void raster_add_nodata(raster *source, uint64_t *seed);
void raster_free(raster *source);

/* The caller's view of planes that raster_new or read_window made. */
hic_buffer buffer_of(const hic_planes *planes, hic_window window);

/* Options are given as "NAME=VALUE NAME=VALUE". */
hic_status parse_options(const char *text, hic_options **options, hic_error *error);

/* Settings that append the file to `file`. */
hic_writer_settings settings_into(hic_bytes *file);
hic_status create_writer(const hic_image *image, hic_writer_settings settings, const char *options,
                         hic_writer **writer, hic_error *error);
hic_status write_part(hic_writer *writer, const raster *source, hic_window window,
                      hic_error *error);
hic_status write_with(const raster *source, hic_writer_settings settings, const char *options,
                      hic_error *error);
hic_bytes write_file(const raster *source, const char *options);

/* Counts what a reader asks for. */
typedef struct memory_file {
    const uint8_t *data;
    size_t nbytes;
    size_t call_count, range_count, read_nbytes;
    uint64_t furthest;
} memory_file;

hic_reader_settings settings_from(memory_file *file);
hic_reader *open_file(memory_file *file);
hic_reader *open_path(const char *path);

/* Reads samples and masks into new planes. */
hic_status read_window(hic_reader *reader, uint32_t level, hic_window window, hic_tile *pixels,
                       hic_arena *arena, hic_error *error);
hic_status read_level(hic_reader *reader, uint32_t level, hic_tile *pixels, hic_arena *arena,
                      hic_error *error);

void assert_mentions(const hic_error *error, const char *words);
void assert_same_bytes(const hic_bytes *found, const hic_bytes *expected);

#endif
