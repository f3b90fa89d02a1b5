#include "tiff/profiles.h"

#include "host_common/byte_buffer.h"
#include "host_common/metadata.h"
#include "host_common/profiles.h"
#include "host_common/profiles/tiff_fields.h"
#include "support/errors.h"
#include "support/window_iterator.h"

#include <stdlib.h>

static const struct {
    uint32_t tag;
    host_profile profile;
} block_tags[] = {{TIFFTAG_PHOTOSHOP, HOST_PROFILE_8BIM},
                  {TIFFTAG_RICHTIFFIPTC, HOST_PROFILE_IPTC}};

/* Older releases of libtiff count IPTC in words. */
static size_t unit_nbytes(TIFF *tiff, uint32_t tag) {
    return TIFFFieldDataType(TIFFFieldWithTag(tiff, tag)) == TIFF_LONG ? 4 : 1;
}

/* ---- Reading ---- */

/* GDAL shows a TIFF's in the domain EXIF, apart from any copies in its own tag. */
static hic_status store_exif(const tiff_file *file, hic_image *image, hic_error *error) {
    hic_image *found;
    TRY(hic_image_new(1, 1, 1, HIC_UINT8, &found, error));
    hic_status status = host_set_tiff_exif(found, file->mapping, file->input.nbytes, error);
    const hic_item *item;
    for (size_t i = 0; status == HIC_OK && (item = hic_image_item(found, HIC_WHOLE_IMAGE, i)); i++)
        if (!hic_image_find_item(image, HIC_WHOLE_IMAGE, "", item->key))
            status =
                hic_image_set_text(image, HIC_WHOLE_IMAGE, "EXIF", item->key, item->value, error);
    hic_image_free(found);
    return status;
}

static hic_status read_exif(tiff_file *file, TIFF *tiff, hic_image *image, hic_error *error) {
    uint64_t offset;
    if (!TIFFGetField(tiff, TIFFTAG_EXIFIFD, &offset) &&
        !TIFFGetField(tiff, TIFFTAG_GPSIFD, &offset))
        return HIC_OK;
    TIFF *first;
    TRY(tiff_file_handle(file, 0, false, &first, error));
    const bool is_first = TIFFCurrentDirOffset(first) == TIFFCurrentDirOffset(tiff);
    TIFFClose(first);
    if (is_first && tiff_file_map(file))
        return store_exif(file, image, error);
    warning("%s: the EXIF tags of this page are left out", file->input.name);
    return HIC_OK;
}

hic_status tiff_profiles_read(tiff_file *file, TIFF *tiff, hic_image *image, hic_error *error) {
    for (size_t i = 0; i < COUNT_OF(block_tags); i++) {
        uint32_t count;
        const void *bytes;
        if (TIFFGetField(tiff, block_tags[i].tag, &count, &bytes))
            TRY(host_set_profile(image, block_tags[i].profile, bytes,
                                 count * unit_nbytes(tiff, block_tags[i].tag), error));
    }
    return read_exif(file, tiff, image, error);
}

/* ---- Writing ---- */

/*
 * An EXIF block is a small TIFF. Its directories are copied field by field, into the output's byte
 * order and size of offsets: libtiff would write only the fields that it knows.
 */
enum { TAG_MAKER_NOTE = 0x927c, TAG_INTEROPERABILITY = 0xa005 };

static void append_native(host_buffer *to, uint64_t number, size_t nbytes) {
    host_append(to, (uint8_t *)&number + (is_little_endian() ? 0 : sizeof number - nbytes), nbytes);
}

typedef struct directory_copy {
    size_t offset_nbytes;
    uint64_t start; /* of `values` in the output; the directory follows them */
    host_buffer values, fields;
    size_t field_count;
} directory_copy;

/* Leaves out a damaged field, and those that hold offsets of their own. */
static void copy_field(const host_tiff *block, host_tiff_field field, directory_copy *copy) {
    const size_t value_nbytes = field.type <= TIFF_FLOAT ? TIFFDataWidth(field.type) : 0;
    if (!field.type || !host_tiff_find_values(block, value_nbytes, &field) ||
        field.tag == TAG_MAKER_NOTE || field.tag == TAG_INTEROPERABILITY ||
        copy->values.nbytes > block->nbytes)
        return;
    const uint64_t nbytes = field.count * value_nbytes;
    append_native(&copy->fields, field.tag, 2);
    append_native(&copy->fields, field.type, 2);
    append_native(&copy->fields, field.count, copy->offset_nbytes);
    copy->field_count++;
    const bool fits = nbytes <= copy->offset_nbytes;
    if (!fits)
        append_native(&copy->fields, copy->start + copy->values.nbytes, copy->offset_nbytes);
    host_buffer *to = fits ? &copy->fields : &copy->values;
    const size_t part_nbytes = smaller(value_nbytes, 4);
    for (uint64_t i = 0; i < nbytes; i += part_nbytes)
        append_native(to, host_tiff_number_at(block, field.at + i, part_nbytes), part_nbytes);
    append_native(to, 0, fits ? copy->offset_nbytes - nbytes : nbytes % 2);
}

static hic_status append_directory(TIFF *tiff, uint32_t tag, directory_copy *copy,
                                   hic_error *error) {
    host_buffer *bytes = &copy->values;
    const uint64_t offset = copy->start + bytes->nbytes;
    append_native(bytes, copy->field_count, copy->offset_nbytes == 8 ? 8 : 2);
    host_append(bytes, copy->fields.data, copy->fields.nbytes);
    append_native(bytes, 0, copy->offset_nbytes);
    if (bytes->has_failed || copy->fields.has_failed)
        return no_memory(error);
    if (TIFFGetWriteProc(tiff)(TIFFClientdata(tiff), bytes->data, (tmsize_t)bytes->nbytes) < 0)
        return io_failed(error, "write", TIFFFileName(tiff));
    return tiff_check_tag(TIFFSetField(tiff, tag, offset), "EXIF", error);
}

static hic_status copy_directory(TIFF *tiff, uint32_t tag, const host_tiff *block, uint64_t at,
                                 hic_error *error) {
    const uint64_t end = TIFFGetSeekProc(tiff)(TIFFClientdata(tiff), 0, SEEK_END);
    directory_copy copy = {.offset_nbytes = TIFFIsBigTIFF(tiff) ? 8 : 4, .start = end};
    host_tiff_field field;
    for (uint64_t i = 0; host_tiff_field_at(block, at, i, &field); i++)
        copy_field(block, field, &copy);
    const hic_status status = copy.field_count ? append_directory(tiff, tag, &copy, error) : HIC_OK;
    free(copy.values.data);
    free(copy.fields.data);
    return status;
}

static hic_status write_exif(TIFF *tiff, const host_tiff *block, hic_error *error) {
    static const uint16_t tags[] = {TIFFTAG_EXIFIFD, TIFFTAG_GPSIFD};
    host_tiff_field pointer;
    for (size_t i = 0; i < COUNT_OF(tags); i++)
        if (host_tiff_find_field(block, block->first_directory, tags[i], &pointer))
            TRY(copy_directory(tiff, tags[i], block,
                               host_tiff_number_at(block, pointer.at, block->offset_nbytes),
                               error));
    return HIC_OK;
}

static hic_status write_block(TIFF *tiff, uint32_t tag, host_profile profile, hic_image *image,
                              hic_error *error) {
    uint8_t *data;
    size_t nbytes;
    TRY(host_get_profile(image, profile, &data, &nbytes, error));
    const bool is_written =
        data && nbytes % unit_nbytes(tiff, tag) == 0 &&
        TIFFSetField(tiff, tag, (uint32_t)(nbytes / unit_nbytes(tiff, tag)), data);
    free(data);
    return is_written ? hic_image_set_item(image, HIC_WHOLE_IMAGE, HOST_MAGICK_DOMAIN,
                                           host_profile_name(profile), NULL, 0, error)
                      : HIC_OK;
}

hic_status tiff_profiles_write(TIFF *tiff, hic_image *image, hic_error *error) {
    for (size_t i = 0; i < COUNT_OF(block_tags); i++)
        TRY(write_block(tiff, block_tags[i].tag, block_tags[i].profile, image, error));
    uint8_t *data;
    size_t nbytes;
    TRY(host_get_profile(image, HOST_PROFILE_EXIF, &data, &nbytes, error));
    if (!data)
        return HIC_OK;
    const host_tiff block =
        host_tiff_open(data + HOST_EXIF_PREFIX_NBYTES, nbytes - HOST_EXIF_PREFIX_NBYTES);
    const hic_status status = write_exif(tiff, &block, error);
    free(data);
    return status;
}
