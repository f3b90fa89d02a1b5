#include "methods/object_dct/jpeg.h"

#include <setjmp.h>
#include <stdio.h>

#include <jerror.h>
#include <jpeglib.h>

/* ---- Errors ---- */

typedef struct error_trap {
    struct jpeg_error_mgr manager;
    jmp_buf escape;
} error_trap;

static void escape(j_common_ptr codec) { longjmp(((error_trap *)codec->err)->escape, 1); }

/* After a warning libjpeg would go on with invented pixels. Other levels are tracing. */
static void escape_on_warning(j_common_ptr codec, int level) {
    if (level < 0)
        escape(codec);
}

static struct jpeg_error_mgr *set_trap(error_trap *trap) {
    jpeg_std_error(&trap->manager);
    trap->manager.error_exit = escape;
    trap->manager.emit_message = escape_on_warning;
    return &trap->manager;
}

static hic_status trapped_error(j_common_ptr codec, hic_status status, hic_error *error) {
    if (codec->err->msg_code == JERR_OUT_OF_MEMORY)
        return hic_no_memory(error);
    char message[JMSG_LENGTH_MAX];
    codec->err->format_message(codec, message);
    return hic_fail(error, status, "libjpeg: %s", message);
}

static void point_at_rows(const hic_jpeg_picture *picture, JSAMPROW rows[HIC_BLOCK_SIDE]) {
    const size_t row_nbytes = (size_t)picture->block_columns * HIC_BLOCK_SIDE * picture->band_count;
    for (size_t y = 0; y < HIC_BLOCK_SIDE; y++)
        rows[y] = picture->buffer + y * row_nbytes;
}

/* ---- Writing ---- */

/*
 * Steps at quality 50. They rise with frequency less than in JPEG's example tables,
 * and are the same for colour: that gives a like error at each quality in fewer bytes.
 */
enum { MEAN_STEP = 16, STEP_RISE = 3, LARGEST_STEP = 255 };

/*
 * Below this most blocks are nearly empty, and Huffman's whole bits waste a fifth of the
 * bytes; arithmetic coding is slower, but then has little to do.
 */
enum { MIN_HUFFMAN_QUALITY = 30 };

static uint32_t step_at(unsigned frequency, unsigned quality) {
    const uint32_t step =
        ((MEAN_STEP + STEP_RISE * frequency) * hic_step_percent(quality) + 50) / 100;
    return HIC_CLAMP(step, 1, LARGEST_STEP);
}

uint32_t hic_jpeg_mean_step(unsigned quality) { return step_at(0, quality); }

typedef struct byte_sink {
    struct jpeg_destination_mgr manager;
    hic_bytes *out;
} byte_sink;

enum { CHUNK_NBYTES = 16 << 10 };

static void open_chunk(j_compress_ptr codec) {
    byte_sink *sink = (byte_sink *)codec->dest;
    sink->manager.next_output_byte = hic_bytes_reserve(sink->out, CHUNK_NBYTES);
    sink->manager.free_in_buffer = CHUNK_NBYTES;
    if (!sink->manager.next_output_byte)
        ERREXIT(codec, JERR_OUT_OF_MEMORY);
}

static boolean pass_full_chunk(j_compress_ptr codec) {
    ((byte_sink *)codec->dest)->out->nbytes += CHUNK_NBYTES;
    open_chunk(codec);
    return TRUE;
}

static void close_chunk(j_compress_ptr codec) {
    ((byte_sink *)codec->dest)->out->nbytes += CHUNK_NBYTES - codec->dest->free_in_buffer;
}

static void configure(j_compress_ptr codec, const hic_jpeg_picture *picture, hic_quality quality) {
    codec->image_width = picture->block_columns * HIC_BLOCK_SIDE;
    codec->image_height = picture->block_rows * HIC_BLOCK_SIDE;
    codec->input_components = (int)picture->band_count;
    codec->in_color_space = picture->band_count == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(codec);
    codec->write_JFIF_header = FALSE;
    codec->arith_code = quality.of_details < MIN_HUFFMAN_QUALITY;
    codec->optimize_coding = !codec->arith_code;
    /* The one transform that gives the same result with and without SIMD. */
    codec->dct_method = JDCT_ISLOW;

    unsigned steps[DCTSIZE2];
    for (unsigned at = 0; at < DCTSIZE2; at++)
        steps[at] =
            step_at(at / DCTSIZE + at % DCTSIZE, at ? quality.of_details : quality.of_means);
    jpeg_add_quant_table(codec, 0, steps, 100, TRUE);
    /* Subsampled colour would bleed between blocks that are no neighbours in the tile. */
    for (int band = 0; band < codec->num_components; band++) {
        codec->comp_info[band].h_samp_factor = codec->comp_info[band].v_samp_factor = 1;
        codec->comp_info[band].quant_tbl_no = 0;
    }
}

/* The codec belongs to the caller, because longjmp may spoil the locals of setjmp's function. */
static bool compress(j_compress_ptr codec, byte_sink *sink, const hic_jpeg_picture *picture,
                     hic_quality quality) {
    if (setjmp(((error_trap *)codec->err)->escape))
        return false;
    jpeg_create_compress(codec);
    codec->dest = &sink->manager;
    configure(codec, picture, quality);
    jpeg_start_compress(codec, TRUE);
    JSAMPROW rows[HIC_BLOCK_SIDE];
    point_at_rows(picture, rows);
    for (uint32_t block_row = 0; block_row < picture->block_rows; block_row++) {
        picture->exchange(picture, block_row);
        jpeg_write_scanlines(codec, rows, HIC_BLOCK_SIDE);
    }
    jpeg_finish_compress(codec);
    return true;
}

hic_status hic_jpeg_write(const hic_jpeg_picture *picture, hic_quality quality, hic_bytes *out,
                          hic_error *error) {
    error_trap trap;
    struct jpeg_compress_struct codec = {.err = set_trap(&trap)};
    byte_sink sink = {{.init_destination = open_chunk,
                       .empty_output_buffer = pass_full_chunk,
                       .term_destination = close_chunk},
                      out};
    const hic_status status = compress(&codec, &sink, picture, quality)
                                  ? HIC_OK
                                  : trapped_error((j_common_ptr)&codec, HIC_ERROR_LIMIT, error);
    jpeg_destroy_compress(&codec);
    return status;
}

/* ---- Reading ---- */

/* This bounds libjpeg's time and memory by the picture's size. */
static bool is_as_expected(j_decompress_ptr codec, const hic_jpeg_picture *picture) {
    if (codec->image_width != picture->block_columns * HIC_BLOCK_SIDE ||
        codec->image_height != picture->block_rows * HIC_BLOCK_SIDE ||
        codec->num_components != (int)picture->band_count || codec->data_precision != 8 ||
        codec->progressive_mode || jpeg_has_multiple_scans(codec))
        return false;
    return codec->max_h_samp_factor == 1 && codec->max_v_samp_factor == 1;
}

static hic_status decompress(j_decompress_ptr codec, const hic_cursor *stream,
                             const hic_jpeg_picture *picture, hic_error *error) {
    if (setjmp(((error_trap *)codec->err)->escape))
        return trapped_error((j_common_ptr)codec, HIC_ERROR_DAMAGED, error);
    jpeg_create_decompress(codec);
    jpeg_mem_src(codec, stream->next, stream->left);
    jpeg_read_header(codec, TRUE);
    if (!is_as_expected(codec, picture))
        return hic_damaged(error, "JPEG stream of the wrong shape or kind");
    codec->jpeg_color_space = picture->band_count == 1 ? JCS_GRAYSCALE : JCS_YCbCr;
    codec->dct_method = JDCT_ISLOW;
    jpeg_start_decompress(codec);
    JSAMPROW rows[HIC_BLOCK_SIDE];
    point_at_rows(picture, rows);
    for (uint32_t block_row = 0; block_row < picture->block_rows; block_row++) {
        /* A source in memory never suspends, so each call gives a row or more. */
        for (JDIMENSION y = 0; y < HIC_BLOCK_SIDE;)
            y += jpeg_read_scanlines(codec, rows + y, HIC_BLOCK_SIDE - y);
        picture->exchange(picture, block_row);
    }
    jpeg_finish_decompress(codec);
    return HIC_OK;
}

hic_status hic_jpeg_read(const hic_jpeg_picture *picture, hic_cursor stream, hic_error *error) {
    error_trap trap;
    struct jpeg_decompress_struct codec = {.err = set_trap(&trap)};
    const hic_status status = decompress(&codec, &stream, picture, error);
    jpeg_destroy_decompress(&codec);
    return status;
}
