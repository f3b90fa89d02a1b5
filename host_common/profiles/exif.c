#include "host_common/profiles/exif.h"

#include "host_common/metadata.h"
#include "host_common/profiles/exif_tags.h"
#include "host_common/profiles/tiff_fields.h"
#include "host_common/utf8.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* GDAL puts a JPEG's items into the default domain, and a TIFF's into this one. */
#define TIFF_DOMAIN "EXIF"
/* A user comment starts with the name of its character set. */
#define ASCII_CODE "ASCII\0\0"

static const uint16_t pointer_tags[DIRECTORY_COUNT] = {[IN_EXIF] = 0x8769, [IN_GPS] = 0x8825};

typedef struct item_key {
    char text[48];
} item_key;

static item_key key_of(const exif_tag *tag) {
    item_key key;
    (void)snprintf(key.text, sizeof key.text, HOST_EXIF_KEY_PREFIX "%s", tag->name);
    return key;
}

bool host_is_exif_item(const hic_item *item) {
    return (!item->domain[0] || strcmp(item->domain, TIFF_DOMAIN) == 0) &&
           strncmp(item->key, HOST_EXIF_KEY_PREFIX, strlen(HOST_EXIF_KEY_PREFIX)) == 0;
}

/* 0 for a type that EXIF does not have. */
static size_t type_nbytes(uint64_t type) {
    static const uint8_t sizes[] = {[BYTE] = 1,     [ASCII] = 1,     [SHORT] = 2, [LONG] = 4,
                                    [RATIONAL] = 8, [UNDEFINED] = 1, [SLONG] = 4, [SRATIONAL] = 8};
    return type < sizeof sizes ? sizes[type] : 0;
}

/* ---- To items ---- */

static bool is_printable(const uint8_t *bytes, size_t nbytes) {
    for (size_t i = 0; i < nbytes; i++)
        if (bytes[i] < ' ' || bytes[i] > '~')
            return false;
    return true;
}

static void format_value(const host_tiff *tiff, uint64_t type, uint64_t at, char text[32]) {
    const uint64_t first =
        host_tiff_number_at(tiff, at, type_nbytes(type) < 4 ? type_nbytes(type) : 4);
    const uint64_t second = host_tiff_number_at(tiff, at + 4, 4);
    const bool is_signed = type == SLONG || type == SRATIONAL;
    const double top = is_signed ? (double)(int32_t)first : (double)first;
    const double bottom = is_signed ? (double)(int32_t)second : (double)second;
    if (type == RATIONAL || type == SRATIONAL)
        (void)snprintf(text, 32, "(%.9g)", second ? top / bottom : 0);
    else if (type_nbytes(type) == 1)
        (void)snprintf(text, 32, "0x%02" PRIx64, first);
    else
        (void)snprintf(text, 32, "%.0f", top);
}

/* Appends nothing for a damaged field, or for a long list, as a maker note is. */
static void format_field(const host_tiff *tiff, host_tiff_field field, host_buffer *text) {
    enum { MAX_LISTED_VALUES = 256 };
    if (!host_tiff_find_values(tiff, type_nbytes(field.type), &field))
        return;
    const uint64_t nbytes = field.count * type_nbytes(field.type);
    const uint8_t *bytes = tiff->data + field.at;
    if (field.tag == TAG_USER_COMMENT && nbytes >= sizeof ASCII_CODE &&
        memcmp(bytes, ASCII_CODE, sizeof ASCII_CODE) == 0) {
        host_append(text, bytes + sizeof ASCII_CODE, nbytes - sizeof ASCII_CODE);
    } else if (field.type == ASCII || (field.type == UNDEFINED && is_printable(bytes, nbytes))) {
        host_append(text, bytes, nbytes);
    } else if (field.count <= MAX_LISTED_VALUES) {
        for (size_t i = 0; i < field.count; i++) {
            char value[32];
            format_value(tiff, field.type, field.at + i * type_nbytes(field.type), value);
            host_append(text, " ", i > 0);
            host_append(text, value, strlen(value));
        }
    }
}

static hic_status read_directory(const host_tiff *tiff, uint64_t directory, const exif_tag *tags,
                                 hic_image *image, hic_error *error) {
    hic_status status = HIC_OK;
    for (const exif_tag *tag = tags; status == HIC_OK && tag->name; tag++) {
        host_tiff_field field;
        host_buffer text = {0};
        if (host_tiff_find_field(tiff, directory, tag->number, &field))
            format_field(tiff, field, &text);
        if (text.has_failed)
            status = host_no_memory(error);
        else if (text.nbytes)
            status = host_set_foreign_text(image, HIC_WHOLE_IMAGE, "", key_of(tag).text, text.data,
                                           text.nbytes, error);
        free(text.data);
    }
    return status;
}

hic_status host_exif_to_items(const uint8_t *data, size_t nbytes, bool takes_first_directory,
                              hic_image *image, hic_error *error) {
    const host_tiff tiff = host_tiff_open(data, nbytes);
    const uint64_t first = tiff.first_directory;
    hic_status status = takes_first_directory
                            ? read_directory(&tiff, first, host_exif_tags[IN_FIRST], image, error)
                            : HIC_OK;
    for (exif_directory i = IN_EXIF; status == HIC_OK && i < DIRECTORY_COUNT; i++) {
        enum { FIRST_64_BIT_TYPE = 16 };
        host_tiff_field pointer;
        if (host_tiff_find_field(&tiff, first, pointer_tags[i], &pointer))
            status = read_directory(
                &tiff,
                host_tiff_number_at(&tiff, pointer.at, pointer.type >= FIRST_64_BIT_TYPE ? 8 : 4),
                host_exif_tags[i], image, error);
    }
    return status;
}

/* ---- From items ---- */

/* The first convergent of the continued fraction that has the digits of an item. */
static void append_rational(host_buffer *values, double number) {
    const double size = fmin(fabs(number), INT32_MAX);
    double top = floor(size), bottom = 1, older_top = 1, older_bottom = 0, rest = size - top;
    while (rest > 0 && fabs(top / bottom - size) > 5e-9 * size) {
        const double term = floor(1 / rest);
        const double next_top = term * top + older_top, next_bottom = term * bottom + older_bottom;
        if (!(next_top <= INT32_MAX && next_bottom <= INT32_MAX))
            break;
        rest = 1 / rest - term;
        older_top = top;
        older_bottom = bottom;
        top = next_top;
        bottom = next_bottom;
    }
    host_append_number(values, (uint64_t)(int64_t)copysign(top, number), 4);
    host_append_number(values, (uint64_t)bottom, 4);
}

static void parse_values(const exif_tag *tag, const char *text, host_buffer *values) {
    if (tag->type == ASCII || (tag->type == UNDEFINED && strncmp(text, "0x", 2) != 0)) {
        host_append(values, ASCII_CODE, tag->number == TAG_USER_COMMENT ? sizeof ASCII_CODE : 0);
        host_append(values, text, strlen(text) + (tag->type == ASCII));
        return;
    }
    for (char *end;; text = end) {
        text += strspn(text, "(), ");
        const double number = strtod(text, &end);
        if (end == text || !(fabs(number) <= UINT32_MAX) || (number < 0 && tag->type != SRATIONAL))
            return;
        if (tag->type == RATIONAL || tag->type == SRATIONAL)
            append_rational(values, number);
        else
            host_append_number(values, (uint64_t)number, type_nbytes(tag->type));
    }
}

/* The values that do not fit their field come first, and then the directory. */
static void add_field(host_buffer *block, host_buffer *fields, uint16_t tag, uint8_t type,
                      host_buffer *values) {
    if (values->nbytes) {
        host_append_number(fields, tag, 2);
        host_append_number(fields, type, 2);
        host_append_number(fields, values->nbytes / type_nbytes(type), 4);
    }
    if (values->nbytes > 4) {
        host_append_number(fields, block->nbytes, 4);
        host_append(block, values->data, values->nbytes + values->nbytes % 2);
    } else if (values->nbytes) {
        host_append(fields, values->data, values->nbytes);
        host_append_number(fields, 0, 4 - values->nbytes);
    }
    block->has_failed |= values->has_failed;
    free(values->data);
}

/* Returns the directory's offset, or 0 where it would be empty. `offsets` are the others'. */
static size_t write_directory(const hic_image *image, exif_directory directory,
                              const size_t offsets[DIRECTORY_COUNT], host_buffer *block) {
    enum { FIELD_NBYTES = 12 };
    host_buffer fields = {0};
    for (const exif_tag *tag = host_exif_tags[directory]; tag->name; tag++) {
        const char *text = host_item_text(image, HIC_WHOLE_IMAGE, "", key_of(tag).text);
        text = text ? text : host_item_text(image, HIC_WHOLE_IMAGE, TIFF_DOMAIN, key_of(tag).text);
        host_buffer values = {0};
        if (text)
            parse_values(tag, text, &values);
        add_field(block, &fields, tag->number, tag->type, &values);
    }
    for (exif_directory i = IN_EXIF; directory == IN_FIRST && i < DIRECTORY_COUNT; i++) {
        host_buffer pointer = {0};
        host_append_number(&pointer, offsets[i], offsets[i] ? 4 : 0);
        add_field(block, &fields, pointer_tags[i], LONG, &pointer);
    }
    const size_t offset = fields.nbytes ? block->nbytes : 0;
    if (offset) {
        host_append_number(block, fields.nbytes / FIELD_NBYTES, 2);
        host_append(block, fields.data, fields.nbytes);
        host_append_number(block, 0, 4);
    }
    block->has_failed |= fields.has_failed;
    free(fields.data);
    return offset;
}

void host_exif_from_items(const hic_image *image, host_buffer *block) {
    size_t offsets[DIRECTORY_COUNT] = {0};
    host_append(block, "MM\0*\0\0\0", 8);
    for (exif_directory i = DIRECTORY_COUNT; i-- > 0;)
        offsets[i] = write_directory(image, i, offsets, block);
    if (block->has_failed || !offsets[IN_FIRST]) {
        block->nbytes = 0;
        return;
    }
    for (size_t i = 0; i < 4; i++)
        block->data[7 - i] = (uint8_t)(offsets[IN_FIRST] >> 8 * i);
}
