#include "methods/object_dct/libjpeg/writer.h"

#include "methods/object_dct/libjpeg/glue.h"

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
