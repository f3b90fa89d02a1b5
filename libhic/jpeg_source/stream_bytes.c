#include "jpeg_source/stream_bytes.h"

#include <errno.h>

#include "base/sizes.h"

/* Past the end it gives the marker that ends a JPEG, which is all that some files lack. */
static boolean fill_buffer(j_decompress_ptr libjpeg) {
    hic_jpeg_codec *codec = (hic_jpeg_codec *)libjpeg;
    const hic_jpeg_source *source = codec->source;
    const uint64_t in_file = source->file_nbytes - HIC_MIN(codec->offset, source->file_nbytes);
    size_t nbytes = (size_t)HIC_MIN(HIC_MIN(codec->left, in_file), sizeof codec->buffer);
    errno = 0;
    codec->has_read_failed =
        nbytes && !source->read(source->user, codec->offset, codec->buffer, nbytes);
    if (codec->has_read_failed)
        escape((j_common_ptr)libjpeg);
    codec->offset += nbytes;
    codec->left -= nbytes;
    if (!nbytes) {
        codec->has_run_out = true;
        codec->buffer[nbytes++] = 0xff;
        codec->buffer[nbytes++] = JPEG_EOI;
    }
    codec->feed.next_input_byte = codec->buffer;
    codec->feed.bytes_in_buffer = nbytes;
    return TRUE;
}

static void skip_bytes(j_decompress_ptr libjpeg, long count) {
    hic_jpeg_codec *codec = (hic_jpeg_codec *)libjpeg;
    const uint64_t wanted = (uint64_t)HIC_MAX(count, 0);
    const size_t buffered = (size_t)HIC_MIN(wanted, codec->feed.bytes_in_buffer);
    const uint64_t rest = HIC_MIN(wanted - buffered, codec->left);
    codec->feed.next_input_byte += buffered;
    codec->feed.bytes_in_buffer -= buffered;
    codec->offset += rest;
    codec->left -= rest;
}

static void do_nothing(j_decompress_ptr libjpeg) { (void)libjpeg; }

/* Some cameras pad a scan with zeros. Other spare bytes mean that its decoding went astray. */
static bool has_skipped_padding(const hic_jpeg_codec *codec) {
    const uint8_t *next = codec->feed.next_input_byte;
    const ptrdiff_t count = HIC_MIN(codec->trap.manager.msg_parm.i[0], next - codec->buffer);
    for (ptrdiff_t back = 1; back <= count; back++)
        if (next[-back])
            return false;
    return true;
}

static void judge_message(j_common_ptr libjpeg, int level) {
    const hic_jpeg_codec *codec = (hic_jpeg_codec *)libjpeg;
    const int code = libjpeg->err->msg_code;
    const bool is_harmless = code == JWRN_ADOBE_XFORM || code == JWRN_JFIF_MAJOR ||
                             code == JWRN_NOT_SEQUENTIAL || code == JWRN_BOGUS_PROGRESSION ||
                             (code == JWRN_EXTRANEOUS_DATA &&
                              (!codec->libjpeg.input_scan_number || has_skipped_padding(codec)));
    if (!is_harmless)
        escape_on_warning(libjpeg, level);
}

void hic_jpeg_start_codec(hic_jpeg_codec *codec) {
    j_decompress_ptr libjpeg = &codec->libjpeg;
    libjpeg->err = set_trap(&codec->trap);
    libjpeg->err->emit_message = judge_message;
    jpeg_create_decompress(libjpeg);
    codec->feed = (struct jpeg_source_mgr){.next_input_byte = codec->source->tables,
                                           .bytes_in_buffer = codec->source->tables_nbytes,
                                           .init_source = do_nothing,
                                           .fill_input_buffer = fill_buffer,
                                           .skip_input_data = skip_bytes,
                                           .resync_to_restart = jpeg_resync_to_restart,
                                           .term_source = do_nothing};
    libjpeg->src = &codec->feed;
    if (codec->source->tables_nbytes) {
        const uint64_t left = codec->left;
        codec->left = 0;
        if (jpeg_read_header(libjpeg, FALSE) != JPEG_HEADER_TABLES_ONLY)
            ERREXIT(libjpeg, JERR_SOF_DUPLICATE);
        codec->left = left;
        codec->feed.bytes_in_buffer = 0;
        codec->has_run_out = false;
    }
    jpeg_read_header(libjpeg, TRUE);
}

hic_status hic_jpeg_codec_error(hic_jpeg_codec *codec, hic_error *error) {
    static const char advice[] = "METHOD=HGI stores whatever pixels can be read";
    const char *name = codec->source->name;
    if (codec->has_read_failed)
        return hic_io_failed(error, "read", name);
    if (codec->has_run_out)
        return hic_fail(error, HIC_ERROR_TRUNCATED, "the JPEG data of %s are cut short. %s", name,
                        advice);
    hic_error cause;
    if (trapped_error((j_common_ptr)codec, HIC_ERROR_DAMAGED, &cause) == HIC_ERROR_MEMORY)
        return hic_no_memory(error);
    return hic_fail(error, HIC_ERROR_DAMAGED, "the JPEG data of %s are damaged (%s). %s", name,
                    cause.message, advice);
}

bool hic_jpeg_is_unknown_kind(const hic_jpeg_codec *codec) {
    const int code = codec->trap.manager.msg_code;
    return !codec->has_read_failed &&
           (code == JERR_BAD_PRECISION || code == JERR_SOF_UNSUPPORTED ||
            code == JERR_NOT_COMPILED || code == JERR_IMAGE_TOO_BIG || code == JERR_EMPTY_IMAGE);
}
