#include "targets.h"

#include <stdlib.h>
#include <string.h>
#include <zstd.h>

#include "format/metadata_chunk.h"
#include "format/pyramid.h"
#include "host_common/profiles.h"
#include "host_common/profiles/exif.h"
#include "host_common/profiles/iptc.h"
#include "methods/encoder_registry.h"
#include "support/jpeg_data.h"
#include "support/rasters.h"

/* Small, so that no input is slow for honest reasons. */
enum { LARGEST_SIDE = 300, MAX_BANDS = 8, LIMIT_NBYTES = 1 << 20 };

static void look_at(const hic_image *image) {
    hic_colour colours[300];
    hic_gcp points[4];
    double transform[6];
    hic_image_geotransform(image, transform);
    const size_t point_count = hic_image_gcps(image, points, HIC_COUNT(points));
    if (point_count && strlen(points[0].id) + strlen(points[0].info) > LIMIT_NBYTES)
        abort();
    for (uint32_t band = 0; band < image->band_count; band++) {
        uint8_t sample[HIC_LARGEST_SAMPLE_NBYTES];
        hic_image_palette(image, band, colours, HIC_COUNT(colours));
        hic_image_nodata_sample(image, band, sample);
        hic_image_role(image, band);
    }
}

static void read_corner(hic_reader *reader, uint32_t level) {
    HIC_STRUCT(hic_level_info, grid);
    HIC_STRUCT(hic_tile_info, tile);
    if (hic_reader_level(reader, level, &grid, NULL) != HIC_OK)
        abort();
    hic_reader_tile(reader, level, 0, 0, &tile, NULL);
    const uint32_t width = HIC_MIN(grid.width, 40u);
    const uint32_t height = HIC_MIN(grid.height, 20u);
    hic_arena arena = {0};
    hic_tile pixels;
    read_window(reader, level,
                (hic_window){grid.width - width, grid.height - height, width, height}, &pixels,
                &arena, NULL);
    hic_arena_free(&arena);
}

static void run_container(const uint8_t *data, size_t nbytes) {
    memory_file file = {data, .nbytes = nbytes};
    hic_reader_settings settings = settings_from(&file);
    settings.thread_count = 1;
    settings.max_band_count = MAX_BANDS;
    settings.max_tile_nbytes = settings.max_metadata_nbytes = LIMIT_NBYTES;
    settings.cache_nbytes = settings.merge_gap_nbytes = nbytes % 2 * 500;
    hic_reader *reader = NULL;
    hic_error error;
    if (hic_reader_open(&settings, &reader, &error) != HIC_OK)
        return;
    look_at(hic_reader_image(reader));
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(reader, &info);
    for (uint32_t level = 0; level < info.level_count; level++)
        read_corner(reader, level);
    hic_reader_close(reader);
}

/* The input is the items before compression, which would hide them from the fuzzer. */
static void run_metadata(const uint8_t *data, size_t nbytes) {
    hic_image *image = NULL;
    const size_t bound = ZSTD_compressBound(nbytes);
    uint8_t *frame = malloc(bound);
    const hic_sample_type type = (hic_sample_type)(1 + nbytes % HIC_CFLOAT64);
    if (!frame || hic_image_new(1, 1, 2, type, &image, NULL) != HIC_OK)
        abort();
    const hic_cursor chunk = hic_cursor_on(frame, ZSTD_compress(frame, bound, data, nbytes, 1));
    hic_get_metadata(chunk, LIMIT_NBYTES, image, NULL);
    look_at(image);
    hic_image_free(image);
    free(frame);
}

void fuzz_put_tile(hic_bytes *out, const hic_planes *shape,
                   const hic_bytes segments[HIC_SEGMENT_COUNT]) {
    hic_put_u8(out, 0);
    hic_put_u8(out, (uint8_t)(shape->type - 1));
    hic_put_u8(out, (uint8_t)(shape->count - 1));
    hic_put_u32(out, shape->width - 1);
    hic_put_u32(out, shape->height - 1);
    hic_put_block(out, segments[0].data, segments[0].nbytes);
    hic_put_block(out, segments[1].data, segments[1].nbytes);
    hic_put_bytes(out, segments[2].data, segments[2].nbytes);
}

/* Without slack, so that the sanitizer sees any write past a plane's end. */
static void make_planes(const hic_method *method, hic_target *target, uint32_t count,
                        hic_sample_type type, bool has_holes, hic_arena *arena) {
    const uint32_t width = hic_level_side(target->full_width, target->level);
    const uint32_t height = hic_level_side(target->full_height, target->level);
    const unsigned valid_level = method->has_mean_levels ? 0 : target->level;
    if (!hic_planes_new(&target->samples, width, height, count, type, arena) ||
        !hic_planes_new(&target->valid, hic_level_side(target->full_width, valid_level),
                        hic_level_side(target->full_height, valid_level), has_holes ? count : 0,
                        HIC_UINT8, arena))
        abort();
    target->samples.row_stride = hic_row_nbytes(&target->samples);
    for (uint32_t plane = 0; plane < count; plane++)
        target->samples.data[plane] = hic_arena_take(arena, height, target->samples.row_stride);
    for (uint32_t plane = 0; plane < target->valid.count; plane++)
        for (size_t at = 0; at < target->valid.height * target->valid.row_stride; at++)
            target->valid.data[plane][at] = (at + plane) / 5 % 7 != 0;
}

static void run_method(const hic_encoder *encoder, hic_cursor input) {
    static hic_work work;
    const unsigned mode = hic_get_u8(&input);
    const hic_sample_type type = (hic_sample_type)(1 + hic_get_u8(&input) % HIC_CFLOAT64);
    const uint32_t count = 1 + hic_get_u8(&input) % MAX_BANDS;
    hic_target target = {.level = encoder->method->has_levels ? mode / 4 % HIC_SEGMENT_COUNT : 0};
    target.full_width = 1 + hic_get_u32(&input) % LARGEST_SIDE;
    target.full_height = 1 + hic_get_u32(&input) % LARGEST_SIDE;
    hic_cursor segments[HIC_SEGMENT_COUNT] = {0};
    for (unsigned i = 0; i + target.level < HIC_SEGMENT_COUNT; i++) {
        const hic_cursor segment = i < 2 ? hic_get_block(&input) : input;
        void *tight = hic_arena_take(&work.arena, segment.left, 1);
        if (tight && segment.left)
            segments[i] = hic_cursor_on(memcpy(tight, segment.next, segment.left), segment.left);
    }
    if (encoder->method->takes(type, count)) {
        const hic_cpu lower = mode & 4 ? HIC_CPU_SIMD128 : HIC_CPU_PORTABLE;
        work.cpu = mode & 1 ? HIC_MIN(lower, hic_detect_cpu()) : hic_detect_cpu();
        make_planes(encoder->method, &target, count, type,
                    mode & 2 && encoder->method->uses_nodata_mask && encoder->method->has_levels,
                    &work.arena);
        encoder->method->decode(segments, &target, &work);
    }
    hic_arena_rewind(&work.arena, (hic_arena_mark){0});
}

/* The samples are not the JPEG's, which the writer learns only when it has read the data. */
static void run_jpeg_source(const uint8_t *data, size_t nbytes) {
    hic_cursor file = hic_cursor_on(data, nbytes);
    const uint32_t band_count = hic_get_u8(&file) & 2 ? 3 : 1;
    raster source = raster_new(FUZZ_JPEG_WIDTH, FUZZ_JPEG_HEIGHT, band_count, HIC_UINT8, SCENE_FLAT,
                               &(uint64_t){1});
    jpeg_picture picture = {{.width = FUZZ_JPEG_WIDTH, .height = FUZZ_JPEG_HEIGHT},
                            .file = {(uint8_t *)file.next, .nbytes = file.left}};
    const hic_jpeg_source jpeg = source_of(&picture);
    source.jpeg = &jpeg;
    hic_bytes written = {0};
    write_with(&source, settings_into(&written), "BLOCKSIZE=32 NUM_THREADS=1", NULL);
    hic_bytes_free(&written);
    raster_free(&source);
}

/* EXIF, IPTC and Photoshop's resources, into items and from the items alone into blocks again. */
static void run_profiles(const uint8_t *data, size_t nbytes) {
    hic_image *image = NULL;
    if (hic_image_new(1, 1, 1, HIC_UINT8, &image, NULL) != HIC_OK)
        abort();
    hic_error error;
    for (host_profile profile = 0; profile < HOST_PROFILE_COUNT; profile++)
        host_set_profile(image, profile, data, nbytes, &error);
    host_set_tiff_exif(image, data, nbytes, &error);
    host_buffer exif = {0}, iptc = {0};
    host_exif_from_items(image, &exif);
    host_iptc_from_items(image, &iptc);
    free(exif.data);
    free(iptc.data);
    for (host_profile profile = 0; profile < HOST_PROFILE_COUNT; profile++) {
        uint8_t *block = NULL;
        host_get_profile(image, profile, &block, &(size_t){0}, &error);
        free(block);
    }
    hic_image_free(image);
}

bool fuzz_run(const char *target, const uint8_t *data, size_t nbytes) {
    static const struct {
        const char *name;
        void (*run)(const uint8_t *data, size_t nbytes);
    } targets[] = {{"container", run_container},
                   {"metadata", run_metadata},
                   {"jpeg_source", run_jpeg_source},
                   {"profiles", run_profiles}};
    for (size_t i = 0; i < HIC_COUNT(targets); i++)
        if (strcmp(target, targets[i].name) == 0) {
            targets[i].run(data, nbytes);
            return true;
        }
    const hic_encoder *encoder = hic_encoder_named(target);
    if (encoder)
        run_method(encoder, hic_cursor_on(data, nbytes));
    return encoder != NULL;
}
