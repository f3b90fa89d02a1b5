#include "jpeg_source/stream.h"

#include <stdlib.h>
#include <string.h>

#include "jpeg_source/stream_bytes.h"

/* libjpeg asks for one array for each component, in order. */
static jvirt_barray_ptr lend_array(j_common_ptr libjpeg, int pool, boolean is_zeroed,
                                   JDIMENSION block_columns, JDIMENSION row_count,
                                   JDIMENSION rows_at_once) {
    (void)pool, (void)is_zeroed, (void)rows_at_once;
    hic_jpeg_stream *stream = libjpeg->client_data;
    hic_jpeg_rows *array = stream->components;
    while (array->rows)
        array++;
    array->rows = calloc(row_count, sizeof *array->rows);
    array->packed_rows = calloc(row_count, sizeof(hic_jpeg_packed_row *));
    if (!array->rows || !array->packed_rows)
        ERREXIT1(libjpeg, JERR_OUT_OF_MEMORY, 0);
    array->block_columns = block_columns;
    array->row_count = row_count;
    return (jvirt_barray_ptr)array;
}

static JBLOCKARRAY lend_rows(j_common_ptr libjpeg, jvirt_barray_ptr lent, JDIMENSION first,
                             JDIMENSION count, boolean is_written) {
    (void)is_written;
    const hic_jpeg_rows *array = (hic_jpeg_rows *)lent;
    int16_t **rows = array->rows + first;
    for (JDIMENSION i = 0; i < count; i++) {
        if (!rows[i])
            rows[i] = calloc(array->block_columns, sizeof(JBLOCK));
        if (!rows[i])
            ERREXIT1(libjpeg, JERR_OUT_OF_MEMORY, 0);
    }
    return (JBLOCKARRAY)rows;
}

/* Returns false for a sampling that the method does not have. */
static bool find_sampling(j_decompress_ptr libjpeg, unsigned *flags) {
    const jpeg_component_info *last = &libjpeg->comp_info[libjpeg->num_components - 1];
    if (libjpeg->num_components == 3) {
        *flags |= last->h_samp_factor < libjpeg->max_h_samp_factor ? HIC_JPEG_HALF_WIDTH : 0;
        *flags |= last->v_samp_factor < libjpeg->max_v_samp_factor ? HIC_JPEG_HALF_HEIGHT : 0;
    }
    /* libjpeg does not interpolate rows of one or two samples. */
    if (*flags & HIC_JPEG_HALF_WIDTH && libjpeg->image_width <= 4)
        *flags |= HIC_JPEG_REPEATS;
    for (int i = 0; i < libjpeg->num_components; i++) {
        const jpeg_component_info *component = &libjpeg->comp_info[i];
        if (component->h_samp_factor << hic_jpeg_shift(*flags, HIC_JPEG_HALF_WIDTH, i) !=
                libjpeg->max_h_samp_factor ||
            component->v_samp_factor << hic_jpeg_shift(*flags, HIC_JPEG_HALF_HEIGHT, i) !=
                libjpeg->max_v_samp_factor)
            return false;
    }
    return true;
}

static const char unknown_kind[] = "it is not JPEG of 8-bit DCT coefficients";

static const char *describe(hic_jpeg_stream *stream) {
    j_decompress_ptr libjpeg = &stream->codec->libjpeg;
    const hic_jpeg_source *source = stream->codec->source;
    const bool is_lossless = !libjpeg->progressive_mode && libjpeg->Ss != 0;
    if (libjpeg->data_precision != 8 || is_lossless)
        return unknown_kind;
    if (libjpeg->num_components == 4 && source->colours == HIC_JPEG_AS_MARKED)
        return "it is CMYK";
    if (libjpeg->num_components != (int)stream->component_count)
        return "it has not as many components as the raster has bands";
    stream->width = libjpeg->image_width;
    stream->height = libjpeg->image_height;
    if (stream->width > source->part_width || stream->height > source->part_height)
        return "its size is not that of the raster";
    const bool is_ycbcr = source->colours == HIC_JPEG_AS_MARKED
                              ? libjpeg->jpeg_color_space == JCS_YCbCr
                              : source->colours == HIC_JPEG_FROM_YCBCR;
    stream->flags = is_ycbcr && stream->component_count == 3 ? HIC_JPEG_YCBCR : 0;
    return find_sampling(libjpeg, &stream->flags)
               ? NULL
               : "its chroma is not sampled 4:4:4, 4:2:2, 4:4:0 or 4:2:0";
}

static void close_codec(hic_jpeg_stream *stream) {
    if (stream->codec)
        jpeg_destroy_decompress(&stream->codec->libjpeg);
    free(stream->codec);
    stream->codec = NULL;
}

static hic_status start(hic_jpeg_stream *stream, hic_error *error) {
    j_decompress_ptr libjpeg = &stream->codec->libjpeg;
    if (setjmp(stream->codec->trap.escape)) {
        stream->obstacle = unknown_kind;
        return hic_jpeg_is_unknown_kind(stream->codec) ? HIC_OK
                                                       : hic_jpeg_codec_error(stream->codec, error);
    }
    hic_jpeg_start_codec(stream->codec);
    stream->obstacle = describe(stream);
    if (stream->obstacle)
        return HIC_OK;
    stream->has_many_scans = jpeg_has_multiple_scans(libjpeg);
    libjpeg->client_data = stream;
    libjpeg->mem->request_virt_barray = lend_array;
    libjpeg->mem->access_virt_barray = lend_rows;
    /* So set, libjpeg decodes a row of blocks when asked to, and never makes a pixel. */
    libjpeg->buffered_image = libjpeg->raw_data_out = TRUE;
    jpeg_start_decompress(libjpeg);
    return HIC_OK;
}

hic_status hic_jpeg_open_stream(const hic_jpeg_source *source, uint64_t offset, uint64_t nbytes,
                                uint32_t component_count, hic_jpeg_stream **stream,
                                hic_error *error) {
    hic_jpeg_stream *made = *stream = calloc(1, sizeof *made);
    if (made)
        made->codec = calloc(1, sizeof *made->codec);
    if (!made || !made->codec)
        return hic_no_memory(error);
    made->component_count = component_count;
    made->codec->source = source;
    made->codec->offset = offset;
    made->codec->left = nbytes;
    HIC_TRY(start(made, error));
    if (made->obstacle)
        close_codec(made);
    return HIC_OK;
}

/* Lets go of the rows of blocks that lie wholly above `top`. */
static void drop_rows(hic_jpeg_stream *stream, uint32_t top) {
    for (uint32_t i = 0; i < HIC_JPEG_MAX_COMPONENTS; i++) {
        const hic_jpeg_rows *array = &stream->components[i];
        const unsigned shift = 3 + hic_jpeg_shift(stream->flags, HIC_JPEG_HALF_HEIGHT, i);
        for (uint32_t row = stream->top >> shift; row < HIC_MIN(top >> shift, array->row_count);
             row++) {
            free(array->rows[row]);
            free(array->packed_rows[row]);
            array->rows[row] = NULL;
            array->packed_rows[row] = NULL;
        }
    }
    stream->top = HIC_MAX(stream->top, top);
}

void hic_jpeg_free_stream(hic_jpeg_stream *stream) {
    if (!stream)
        return;
    close_codec(stream);
    if (!stream->tile.component_count)
        drop_rows(stream, UINT32_MAX);
    hic_arena_free(&stream->tile_memory);
    for (uint32_t i = 0; i < HIC_JPEG_MAX_COMPONENTS; i++) {
        free(stream->components[i].rows);
        free(stream->components[i].packed_rows);
    }
    free(stream);
}

/* Those from `top` on, which libjpeg is done with. Returns false when out of memory. */
static bool pack_rows(const hic_jpeg_stream *stream, uint32_t top) {
    for (uint32_t i = 0; i < stream->component_count; i++) {
        const hic_jpeg_rows *array = &stream->components[i];
        const unsigned shift = 3 + hic_jpeg_shift(stream->flags, HIC_JPEG_HALF_HEIGHT, i);
        for (uint32_t row = top >> shift; row < array->row_count && row < stream->bottom >> shift;
             row++) {
            if (!array->rows[row])
                continue;
            array->packed_rows[row] = hic_jpeg_pack_row(array->rows[row], array->block_columns);
            if (!array->packed_rows[row])
                return false;
            free(array->rows[row]);
            array->rows[row] = NULL;
        }
    }
    return true;
}

/* A component has its table from its first scan on. Steps out of range give other pixels. */
static void copy_steps(hic_jpeg_stream *stream) {
    for (uint32_t i = 0; i < stream->component_count; i++) {
        const JQUANT_TBL *table = stream->codec->libjpeg.comp_info[i].quant_table;
        for (int k = 0; k < HIC_JPEG_AREA; k++)
            stream->components[i].steps[k] =
                table ? HIC_CLAMP(table->quantval[k], 1, HIC_JPEG_MAX_STEP) : 1;
    }
}

static hic_status decode_rows(hic_jpeg_stream *stream, uint32_t top, uint32_t bottom,
                              hic_error *error) {
    hic_jpeg_codec *codec = stream->codec;
    j_decompress_ptr libjpeg = &codec->libjpeg;
    if (setjmp(codec->trap.escape))
        return hic_jpeg_codec_error(codec, error);
    /* What follows the last row is read too, since it may show damage. */
    while (!jpeg_input_complete(libjpeg) && (stream->has_many_scans || stream->bottom < bottom ||
                                             stream->bottom >= stream->height)) {
        const uint32_t before = stream->bottom;
        jpeg_consume_input(libjpeg);
        stream->bottom = libjpeg->input_iMCU_row * libjpeg->max_v_samp_factor * HIC_JPEG_SIDE;
        if (stream->has_many_scans)
            continue;
        drop_rows(stream, HIC_MIN(top, stream->bottom));
        if (!pack_rows(stream, before))
            return hic_no_memory(error);
    }
    /* Only a single Huffman scan tells whether the end came too soon. */
    if (codec->has_run_out && (stream->has_many_scans || libjpeg->arith_code))
        return hic_jpeg_codec_error(codec, error);
    copy_steps(stream);
    if (jpeg_input_complete(libjpeg))
        close_codec(stream);
    return HIC_OK;
}

hic_status hic_jpeg_hold_rows(hic_jpeg_stream *stream, uint32_t top, uint32_t bottom,
                              hic_error *error) {
    return stream->codec ? decode_rows(stream, top, bottom, error) : HIC_OK;
}

bool hic_jpeg_copy_block(const hic_jpeg_rows *array, uint32_t column, uint32_t row,
                         int16_t block[HIC_JPEG_AREA]) {
    if (column >= array->block_columns || row >= array->row_count)
        return false;
    if (array->rows[row])
        memcpy(block, array->rows[row] + (size_t)column * HIC_JPEG_AREA, sizeof(JBLOCK));
    else if (array->packed_rows[row])
        hic_jpeg_unpack_block(array->packed_rows[row], column, block);
    else
        return false;
    return true;
}
