#include "host_common/profiles/tiff_fields.h"

static bool holds(const host_tiff *tiff, uint64_t at, uint64_t nbytes) {
    return at <= tiff->nbytes && nbytes <= tiff->nbytes - at;
}

uint64_t host_tiff_number_at(const host_tiff *tiff, uint64_t at, size_t nbytes) {
    uint64_t number = 0;
    for (size_t i = 0; i < nbytes && holds(tiff, at, nbytes); i++)
        number = number << 8 | tiff->data[at + (tiff->is_big_endian ? i : nbytes - 1 - i)];
    return number;
}

host_tiff host_tiff_open(const uint8_t *data, size_t nbytes) {
    enum { TIFF_VERSION = 42, BIGTIFF_VERSION = 43 };
    host_tiff tiff = {data, nbytes, nbytes > 0 && data[0] == 'M', 4, 0};
    const uint64_t version = host_tiff_number_at(&tiff, 2, 2);
    if (version == BIGTIFF_VERSION)
        tiff.offset_nbytes = 8;
    if (version == TIFF_VERSION || version == BIGTIFF_VERSION)
        tiff.first_directory = host_tiff_number_at(&tiff, tiff.offset_nbytes, tiff.offset_nbytes);
    return tiff;
}

bool host_tiff_field_at(const host_tiff *tiff, uint64_t directory, uint64_t index,
                        host_tiff_field *field) {
    const size_t width = tiff->offset_nbytes, count_nbytes = width == 8 ? 8 : 2;
    const size_t field_nbytes = 4 + 2 * width;
    const uint64_t at = directory + count_nbytes + index * field_nbytes;
    if (!directory || index >= (host_tiff_number_at(tiff, directory, count_nbytes) & UINT16_MAX) ||
        !holds(tiff, at, field_nbytes))
        return false;
    *field =
        (host_tiff_field){host_tiff_number_at(tiff, at, 2), host_tiff_number_at(tiff, at + 2, 2),
                          host_tiff_number_at(tiff, at + 4, width), at + 4 + width};
    return true;
}

bool host_tiff_find_field(const host_tiff *tiff, uint64_t directory, uint16_t tag,
                          host_tiff_field *field) {
    for (uint64_t i = 0; host_tiff_field_at(tiff, directory, i, field); i++)
        if (field->tag == tag)
            return true;
    return false;
}

bool host_tiff_find_values(const host_tiff *tiff, size_t value_nbytes, host_tiff_field *field) {
    const uint64_t nbytes = field->count <= tiff->nbytes ? field->count * value_nbytes : 0;
    if (nbytes > tiff->offset_nbytes)
        field->at = host_tiff_number_at(tiff, field->at, tiff->offset_nbytes);
    return nbytes > 0 && holds(tiff, field->at, nbytes);
}

bool host_tiff_has_tag(const uint8_t *data, size_t nbytes, uint16_t tag) {
    const host_tiff tiff = host_tiff_open(data, nbytes);
    host_tiff_field field;
    return host_tiff_find_field(&tiff, tiff.first_directory, tag, &field);
}

/* Points field->at to the values. Returns the size of one, or 0 for none. */
static size_t find_integers(const host_tiff *tiff, uint16_t tag, host_tiff_field *field) {
    enum { BYTE = 1, SHORT = 3, LONG = 4, UNDEFINED = 7, LONG8 = 16 };
    static const uint8_t sizes[] = {
        [BYTE] = 1, [SHORT] = 2, [LONG] = 4, [UNDEFINED] = 1, [LONG8] = 8};
    if (!host_tiff_find_field(tiff, tiff->first_directory, tag, field) ||
        field->type >= sizeof sizes)
        return 0;
    return host_tiff_find_values(tiff, sizes[field->type], field) ? sizes[field->type] : 0;
}

uint64_t host_tiff_number(const uint8_t *data, size_t nbytes, uint16_t tag, uint64_t index) {
    const host_tiff tiff = host_tiff_open(data, nbytes);
    host_tiff_field field;
    const size_t size = find_integers(&tiff, tag, &field);
    return size && index < field.count ? host_tiff_number_at(&tiff, field.at + index * size, size)
                                       : 0;
}

const uint8_t *host_tiff_bytes(const uint8_t *data, size_t nbytes, uint16_t tag, size_t *count) {
    const host_tiff tiff = host_tiff_open(data, nbytes);
    host_tiff_field field;
    if (find_integers(&tiff, tag, &field) != 1)
        return NULL;
    *count = (size_t)field.count;
    return data + field.at;
}
