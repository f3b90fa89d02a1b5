/* The fields of a TIFF structure in memory: a TIFF file, or an EXIF block. */
#ifndef HOST_COMMON_PROFILES_TIFF_FIELDS_H
#define HOST_COMMON_PROFILES_TIFF_FIELDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct host_tiff {
    const uint8_t *data;
    size_t nbytes;
    bool is_big_endian;
    size_t offset_nbytes;     /* 8 in a BigTIFF, else 4 */
    uint64_t first_directory; /* its offset; 0 where the bytes are no TIFF */
} host_tiff;

typedef struct host_tiff_field {
    uint64_t tag, type, count;
    uint64_t at; /* of its values, or of their offset where they do not fit there */
} host_tiff_field;

host_tiff host_tiff_open(const uint8_t *data, size_t nbytes);

/* An unsigned number of `nbytes` in the TIFF's byte order; 0 past the end. */
uint64_t host_tiff_number_at(const host_tiff *tiff, uint64_t at, size_t nbytes);

/* These two return false where the directory has no such field. */
bool host_tiff_field_at(const host_tiff *tiff, uint64_t directory, uint64_t index,
                        host_tiff_field *field);
bool host_tiff_find_field(const host_tiff *tiff, uint64_t directory, uint16_t tag,
                          host_tiff_field *field);
/* Points field->at to the values. Returns false where there are none, or not all are there. */
bool host_tiff_find_values(const host_tiff *tiff, size_t value_nbytes, host_tiff_field *field);

/* Whether the bytes are a TIFF or a BigTIFF whose first directory has this tag. */
bool host_tiff_has_tag(const uint8_t *data, size_t nbytes, uint16_t tag);
/* One value of such a tag of unsigned integers, or 0. */
uint64_t host_tiff_number(const uint8_t *data, size_t nbytes, uint16_t tag, uint64_t index);
/* All values of such a tag of bytes, and their count; or NULL. */
const uint8_t *host_tiff_bytes(const uint8_t *data, size_t nbytes, uint16_t tag, size_t *count);

#endif
