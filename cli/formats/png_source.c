#include "formats/picture.h"
#include "formats/png_errors.h"
#include "formats/png_metadata.h"
#include "support/errors.h"
#include "support/interrupts.h"
#include "support/metadata_items.h"
#include "support/window_iterator.h"

#include <stdlib.h>
#include <string.h>

enum { SIGNATURE_NBYTES = 8, CHUNK_HEAD_NBYTES = 8, CHUNK_TAIL_NBYTES = 4 };
enum { LARGEST_DEFLATE_RATIO = 1032, LARGEST_CHUNK_NBYTES = 256 << 20 };

typedef struct span {
    uint64_t start, end;
} span;

/* Metadata may follow the pixels but is needed before them, so libpng is fed in this order. */
enum { BEFORE_PIXELS, AFTER_PIXELS, PIXELS, END, SPAN_COUNT };

typedef struct png_reader {
    picture base;
    png_structp png;
    png_infop info;
    png_cause cause;
    span spans[SPAN_COUNT];
    int pass_count;
    scratch_file interlaced; /* all rows of an interlaced file */
} png_reader;

static hic_status damaged(const png_reader *reader, const char *cause, hic_error *error) {
    return bad_data(error, "%s is a damaged PNG file: %s", reader->base.input.name, cause);
}

static hic_status find_spans(png_reader *reader, hic_error *error) {
    span pixels = {0};
    uint8_t head[CHUNK_HEAD_NBYTES];
    uint64_t start = SIGNATURE_NBYTES, end = start;
    for (bool is_end = false; !is_end;) {
        start = end;
        if (!input_read(&reader->base.input, start, head, sizeof head))
            return damaged(reader, "it is cut short", error);
        end = start + CHUNK_HEAD_NBYTES + png_get_uint_32(head) + CHUNK_TAIL_NBYTES;
        if (memcmp(head + 4, "IDAT", 4) == 0)
            pixels = (span){pixels.start ? pixels.start : start, end};
        else if (memcmp(head + 4, "acTL", 4) == 0)
            warning("%s is animated: all frames but the first are left out",
                    reader->base.input.name);
        is_end = memcmp(head + 4, "IEND", 4) == 0;
    }
    if (!pixels.start)
        return damaged(reader, "it has no pixels", error);
    reader->spans[BEFORE_PIXELS] = (span){0, pixels.start};
    reader->spans[AFTER_PIXELS] = (span){pixels.end, start};
    reader->spans[PIXELS] = pixels;
    reader->spans[END] = (span){start, end};
    return HIC_OK;
}

static void feed(png_structp png, png_bytep data, size_t nbytes) {
    png_reader *reader = png_get_io_ptr(png);
    for (span *next = reader->spans; nbytes > 0; next++) {
        const size_t count = smaller(nbytes, next->end - next->start);
        if (!input_read(&reader->base.input, next->start, data, count) ||
            (count < nbytes && next == &reader->spans[END]))
            png_error(png, "it is cut short");
        next->start += count;
        data += count;
        nbytes -= count;
    }
}

/* libpng drops a chunk that it warns of. It only remarks on common colour profiles. */
static void pass_warning(png_structp png, const char *message) {
    const png_reader *reader = png_get_io_ptr(png);
    if (reader && !strstr(message, "sRGB") && !strstr(message, "cHRM"))
        warning("%s: %s", reader->base.input.name, message);
}

static hic_status read_header(png_reader *reader, hic_error *error) {
    png_structp png = reader->png;
    if (setjmp(png_jmpbuf(png)))
        return damaged(reader, reader->cause.text, error);
    png_set_read_fn(png, reader, feed);
    png_set_user_limits(png, HIC_MAX_SIDE, HIC_MAX_SIDE);
    png_set_chunk_malloc_max(png, LARGEST_CHUNK_NBYTES);
    png_read_info(png, reader->info);
    const uint64_t coded_nbytes = reader->base.input.nbytes;
    if (png_get_rowbytes(png, reader->info) >
        coded_nbytes * LARGEST_DEFLATE_RATIO / png_get_image_height(png, reader->info))
        return damaged(reader, "it is far too small for the size that it claims", error);
    return HIC_OK;
}

static hic_status start_rows(png_reader *reader, hic_error *error) {
    if (setjmp(png_jmpbuf(reader->png)))
        return damaged(reader, reader->cause.text, error);
    png_set_packing(reader->png);
    if (is_little_endian())
        png_set_swap(reader->png);
    reader->pass_count = png_set_interlace_handling(reader->png);
    png_read_update_info(reader->png, reader->info);
    return HIC_OK;
}

static hic_status decode_row(png_reader *reader, uint8_t *row, hic_error *error) {
    if (setjmp(png_jmpbuf(reader->png)))
        return damaged(reader, reader->cause.text, error);
    png_read_row(reader->png, row, NULL);
    return check_interrupt(error);
}

/* Each pass adds pixels to rows all over the image. `row` is room for one. */
static hic_status spool_passes(png_reader *reader, uint8_t *row, size_t nbytes, hic_error *error) {
    scratch_file *scratch = &reader->interlaced;
    TRY(scratch_open(scratch, reader->base.rows.scratch_neighbour, error));
    for (int pass = 0; pass < reader->pass_count; pass++)
        for (uint64_t y = 0; y < hic_image_height(reader->base.image); y++) {
            const bool is_in_pass = PNG_ROW_IN_INTERLACE_PASS(y, pass);
            if (is_in_pass)
                TRY(scratch_read(scratch, y * nbytes, row, nbytes, error));
            TRY(decode_row(reader, row, error));
            if (is_in_pass)
                TRY(scratch_write(scratch, y * nbytes, row, nbytes, error));
        }
    return HIC_OK;
}

static hic_status read_rows(void *user, uint32_t top, uint32_t count, uint8_t *rows,
                            hic_error *error) {
    png_reader *reader = user;
    const size_t nbytes = reader->base.rows.width * reader->base.rows.pixel_nbytes;
    if (reader->pass_count == 1) {
        for (uint32_t y = 0; y < count; y++)
            TRY(decode_row(reader, rows + y * nbytes, error));
        return HIC_OK;
    }
    if (top == 0)
        TRY(spool_passes(reader, rows, nbytes, error));
    return scratch_read(&reader->interlaced, (uint64_t)top * nbytes, rows, count * nbytes, error);
}

/* As in GDAL, a palette's only transparent entry is nodata. */
static hic_status read_palette(png_reader *reader, hic_error *error) {
    png_colorp entries = NULL;
    png_bytep alphas = NULL;
    int count = 0, alpha_count = 0, transparent_count = 0;
    png_get_PLTE(reader->png, reader->info, &entries, &count);
    png_get_tRNS(reader->png, reader->info, &alphas, &alpha_count, NULL);
    hic_colour colours[PNG_MAX_PALETTE_LENGTH];
    hic_nodata nodata = {0};
    for (int i = 0; i < count; i++) {
        colours[i] = (hic_colour){entries[i].red * 257, entries[i].green * 257,
                                  entries[i].blue * 257, (i < alpha_count ? alphas[i] : 255) * 257};
        if (colours[i].alpha == 0) {
            nodata.real = i;
            transparent_count++;
        }
    }
    if (transparent_count == 1)
        TRY(hic_image_set_nodata(reader->base.image, 0, nodata, error));
    return hic_image_set_palette(reader->base.image, 0, colours, count, error);
}

/* GDAL's item NODATA_VALUES says that a pixel is nodata only where all three samples are. */
static hic_status read_transparent_colour(png_reader *reader, hic_error *error) {
    hic_image *image = reader->base.image;
    png_color_16p colour = NULL;
    if (!png_get_tRNS(reader->png, reader->info, NULL, NULL, &colour) || !colour)
        return HIC_OK;
    if (hic_image_band_count(image) == 1)
        return hic_image_set_nodata(image, 0, (hic_nodata){.real = colour->gray}, error);
    const double values[] = {colour->red, colour->green, colour->blue};
    for (uint32_t band = 0; band < COUNT_OF(values); band++)
        TRY(hic_image_set_nodata(image, band, (hic_nodata){.real = values[band]}, error));
    return set_numbers(image, HIC_WHOLE_IMAGE, "", "NODATA_VALUES", values, COUNT_OF(values),
                       error);
}

static hic_status describe(png_reader *reader, hic_error *error) {
    hic_window size = {0};
    int bits, type;
    png_get_IHDR(reader->png, reader->info, &size.width, &size.height, &bits, &type, NULL, NULL,
                 NULL);
    const hic_role first = type == PNG_COLOR_TYPE_PALETTE ? HIC_ROLE_PALETTE
                           : type & PNG_COLOR_MASK_COLOR  ? HIC_ROLE_RED
                                                          : HIC_ROLE_GREY;
    TRY(picture_new_image(&reader->base, size, bits > 8 ? HIC_UINT16 : HIC_UINT8, first,
                          first == HIC_ROLE_RED ? 3 : 1, type & PNG_COLOR_MASK_ALPHA, error));
    if (bits < 8)
        TRY(hic_image_set_number(reader->base.image, 0, HIC_DOMAIN, HIC_KEY_BITS, bits, error));
    TRY((first == HIC_ROLE_PALETTE ? read_palette : read_transparent_colour)(reader, error));
    return png_metadata_read(reader->png, reader->info, reader->base.image, error);
}

static void close_reader(void *user) {
    png_reader *reader = user;
    png_destroy_read_struct(&reader->png, &reader->info, NULL);
    scratch_close(&reader->interlaced);
    picture_close(&reader->base);
    free(reader);
}

hic_status png_source_open(const source_request *request, source *opened, hic_error *error) {
    png_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return no_memory(error);
    reader->base.rows.read_rows = read_rows;
    TRY(picture_open(&reader->base, request, close_reader, opened, error));
    reader->png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, &reader->cause, keep_png_error, pass_warning);
    reader->info = reader->png ? png_create_info_struct(reader->png) : NULL;
    if (!reader->info)
        return no_memory(error);
    TRY(find_spans(reader, error));
    TRY(read_header(reader, error));
    TRY(describe(reader, error));
    TRY(start_rows(reader, error));
    return picture_finish_opening(&reader->base, opened, error);
}
