#include "formats/picture.h"
#include "host_common/byte_buffer.h"
#include "host_common/profiles.h"
#include "host_common/utf8.h"
#include "jpeg_data/jpeg_data.h"
#include "libhic/base/platform/files.h"
#include "support/errors.h"
#include "support/interrupts.h"
#include "support/metadata_items.h"
#include "support/window_iterator.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>
/* After jpeglib.h, whose settings decide its codes. */
#include <jerror.h>

enum { EXIF_OR_XMP = JPEG_APP0 + 1, ICC = JPEG_APP0 + 2, PHOTOSHOP = JPEG_APP0 + 13 };

typedef struct jpeg_reader {
    picture base;
    struct jpeg_source_mgr source;
    uint64_t offset; /* of the next block */
    JOCTET block[1 << 16];
    struct jpeg_decompress_struct decoder;
    struct jpeg_error_mgr errors;
    jmp_buf on_error;
} jpeg_reader;

static void jump_out(j_common_ptr decoder) {
    longjmp(((jpeg_reader *)decoder->client_data)->on_error, 1);
}

/* After any other warning, libjpeg goes on and makes pixels up. */
static void check_warning(j_common_ptr decoder, int level) {
    const int code = decoder->err->msg_code;
    const bool is_before_pixels = ((j_decompress_ptr)decoder)->input_scan_number == 0;
    if (level < 0 && code != JWRN_JFIF_MAJOR && code != JWRN_ADOBE_XFORM &&
        code != JWRN_NOT_SEQUENTIAL && code != JWRN_BOGUS_ICC &&
        !(code == JWRN_EXTRANEOUS_DATA && is_before_pixels))
        jump_out(decoder);
}

static boolean read_block(j_decompress_ptr decoder) {
    jpeg_reader *reader = decoder->client_data;
    const size_t count = hic_read_at(reader->base.input.descriptor, reader->offset, reader->block,
                                     sizeof reader->block);
    if (count == 0)
        ERREXIT(decoder, JWRN_JPEG_EOF);
    reader->offset += count;
    reader->source.next_input_byte = reader->block;
    reader->source.bytes_in_buffer = count;
    return TRUE;
}

static void skip_bytes(j_decompress_ptr decoder, long count) {
    jpeg_reader *reader = decoder->client_data;
    const size_t wanted = count > 0 ? (size_t)count : 0;
    const size_t in_block = smaller(wanted, reader->source.bytes_in_buffer);
    reader->source.next_input_byte += in_block;
    reader->source.bytes_in_buffer -= in_block;
    reader->offset += wanted - in_block;
}

static void do_nothing(j_decompress_ptr decoder) { (void)decoder; }

static hic_status unreadable(jpeg_reader *reader, hic_error *error) {
    char cause[JMSG_LENGTH_MAX];
    reader->errors.format_message((j_common_ptr)&reader->decoder, cause);
    return reader->errors.msg_code == JERR_OUT_OF_MEMORY
               ? no_memory(error)
               : bad_data(error, "%s is a damaged or unsupported JPEG file: %s",
                          reader->base.input.name, cause);
}

/* `prefix` is followed by its NUL. Returns the marker's bytes after both, or NULL. */
static const JOCTET *payload_of(jpeg_saved_marker_ptr marker, int code, const char *prefix,
                                size_t *nbytes) {
    const size_t length = strlen(prefix) + 1;
    if (marker->marker != code || marker->data_length < length ||
        memcmp(marker->data, prefix, length) != 0)
        return NULL;
    *nbytes = marker->data_length - length;
    return marker->data + length;
}

/* Photoshop's resources go on from one marker to the next. */
static hic_status read_photoshop(jpeg_reader *reader, hic_error *error) {
    host_buffer joined = {0};
    size_t nbytes;
    for (jpeg_saved_marker_ptr at = reader->decoder.marker_list; at; at = at->next) {
        const JOCTET *data = payload_of(at, PHOTOSHOP, "Photoshop 3.0", &nbytes);
        if (data)
            host_append(&joined, data, nbytes);
    }
    hic_status status = joined.has_failed ? no_memory(error) : HIC_OK;
    if (status == HIC_OK && joined.nbytes)
        status = host_set_profile(reader->base.image, HOST_PROFILE_8BIM, joined.data, joined.nbytes,
                                  error);
    free(joined.data);
    return status;
}

static hic_status read_marker(jpeg_reader *reader, jpeg_saved_marker_ptr marker, hic_error *error) {
    hic_image *image = reader->base.image;
    size_t nbytes;
    if (payload_of(marker, EXIF_OR_XMP, "Exif", &nbytes))
        return host_set_profile(image, HOST_PROFILE_EXIF, marker->data, marker->data_length, error);
    const JOCTET *xmp = payload_of(marker, EXIF_OR_XMP, "http://ns.adobe.com/xap/1.0/", &nbytes);
    if (xmp)
        return host_set_profile(image, HOST_PROFILE_XMP, xmp, nbytes, error);
    if (payload_of(marker, EXIF_OR_XMP, "http://ns.adobe.com/xmp/extension/", &nbytes))
        warning("%s: a part of its extended XMP is left out", reader->base.input.name);
    if (marker->marker != JPEG_COM || marker->data_length == 0)
        return HIC_OK;
    return host_set_foreign_text(image, HIC_WHOLE_IMAGE, "", "TIFFTAG_IMAGEDESCRIPTION",
                                 marker->data, marker->data_length, error);
}

static hic_status read_icc_profile(jpeg_reader *reader, hic_error *error) {
    JOCTET *icc;
    unsigned nbytes;
    if (!jpeg_read_icc_profile(&reader->decoder, &icc, &nbytes))
        return HIC_OK;
    const hic_status status = hic_image_set_item(reader->base.image, HIC_WHOLE_IMAGE, HIC_DOMAIN,
                                                 HIC_KEY_ICC_PROFILE, icc, nbytes, error);
    free(icc);
    return status;
}

/* GDAL appends a mask to a JPEG, and after it the length of the JPEG. */
static void warn_of_mask(const input_file *input) {
    uint8_t tail[4], end[2];
    if (!input_read(input, input->nbytes - sizeof tail, tail, sizeof tail))
        return;
    const uint64_t length = tail[0] | tail[1] << 8 | tail[2] << 16 | (uint32_t)tail[3] << 24;
    if (length + sizeof tail < input->nbytes &&
        input_read(input, length - sizeof end, end, sizeof end) && end[0] == 0xff &&
        end[1] == JPEG_EOI)
        warning("%s: its mask is left out; gdal_translate keeps it", input->name);
}

static hic_status describe(jpeg_reader *reader, hic_error *error) {
    const struct jpeg_decompress_struct *decoder = &reader->decoder;
    const J_COLOR_SPACE space = decoder->out_color_space;
    if (space != JCS_GRAYSCALE && space != JCS_RGB && space != JCS_CMYK)
        return bad_data(error, "%s is a JPEG file of %d components, in no known colour space",
                        reader->base.input.name, decoder->num_components);
    const hic_role first = space == JCS_RGB    ? HIC_ROLE_RED
                           : space == JCS_CMYK ? HIC_ROLE_CYAN
                                               : HIC_ROLE_GREY;
    const hic_window size = {0, 0, decoder->image_width, decoder->image_height};
    TRY(picture_new_image(&reader->base, size, HIC_UINT8, first, decoder->num_components, false,
                          error));
    TRY(picture_set_resolution(reader->base.image, decoder->X_density, decoder->Y_density,
                               decoder->density_unit + 1, error));
    TRY(read_icc_profile(reader, error));
    TRY(read_photoshop(reader, error));
    for (jpeg_saved_marker_ptr marker = decoder->marker_list; marker; marker = marker->next)
        TRY(read_marker(reader, marker, error));
    warn_of_mask(&reader->base.input);
    return HIC_OK;
}

static hic_status read_header(jpeg_reader *reader, hic_error *error) {
    static const int markers[] = {EXIF_OR_XMP, ICC, PHOTOSHOP, JPEG_COM};
    reader->decoder.err = jpeg_std_error(&reader->errors);
    reader->decoder.client_data = reader;
    reader->errors.error_exit = jump_out;
    reader->errors.emit_message = check_warning;
    if (setjmp(reader->on_error))
        return unreadable(reader, error);
    jpeg_create_decompress(&reader->decoder);
    reader->source = (struct jpeg_source_mgr){
        reader->block, 0, do_nothing, read_block, skip_bytes, jpeg_resync_to_restart, do_nothing};
    reader->decoder.src = &reader->source;
    for (size_t i = 0; i < COUNT_OF(markers); i++)
        jpeg_save_markers(&reader->decoder, markers[i], UINT16_MAX);
    jpeg_read_header(&reader->decoder, TRUE);
    return describe(reader, error);
}

static hic_status decode_row(jpeg_reader *reader, JSAMPROW row, bool is_first, hic_error *error) {
    if (setjmp(reader->on_error))
        return unreadable(reader, error);
    if (is_first)
        jpeg_start_decompress(&reader->decoder);
    jpeg_read_scanlines(&reader->decoder, (JSAMPROW[]){row}, 1);
    return check_interrupt(error);
}

static hic_status read_rows(void *user, uint32_t top, uint32_t count, uint8_t *rows,
                            hic_error *error) {
    jpeg_reader *reader = user;
    const size_t nbytes = reader->base.rows.width * reader->base.rows.pixel_nbytes;
    for (uint32_t y = 0; y < count; y++)
        TRY(decode_row(reader, rows + y * nbytes, top + y == 0, error));
    /* Following Adobe, a JPEG holds 255 for no ink. */
    if (reader->decoder.out_color_space == JCS_CMYK)
        for (size_t i = 0; i < count * nbytes; i++)
            rows[i] = (uint8_t)~rows[i];
    return HIC_OK;
}

static void close_reader(void *user) {
    jpeg_reader *reader = user;
    jpeg_destroy_decompress(&reader->decoder);
    picture_close(&reader->base);
    free(reader);
}

hic_status jpeg_source_open(const source_request *request, source *opened, hic_error *error) {
    jpeg_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return no_memory(error);
    reader->base.rows.read_rows = read_rows;
    TRY(picture_open(&reader->base, request, close_reader, opened, error));
    TRY(read_header(reader, error));
    opened->jpeg = jpeg_data_of_file(&reader->base.input);
    return picture_finish_opening(&reader->base, opened, error);
}
