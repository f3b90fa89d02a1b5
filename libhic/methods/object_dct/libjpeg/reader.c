#include "methods/object_dct/libjpeg/reader.h"

#include "methods/object_dct/libjpeg/glue.h"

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
