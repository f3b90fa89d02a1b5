/*
 * Writing bytes to a growing buffer, and the one bounds-checked reader through
 * which a file's bytes pass. Both remember a failure, so that a run of calls
 * needs one check at its end. Numbers are little-endian; a varint is LEB128.
 */
#ifndef HIC_BASE_BYTES_H
#define HIC_BASE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "libhic needs a little-endian machine"
#endif

/* Starts zeroed. */
typedef struct hic_bytes {
    uint8_t *data;
    size_t nbytes, capacity;
    bool failed; /* ran out of memory */
} hic_bytes;

void hic_bytes_free(hic_bytes *bytes);
/* Room for `nbytes` more at the end, or NULL. The caller adds what it used to bytes->nbytes. */
uint8_t *hic_bytes_reserve(hic_bytes *bytes, size_t nbytes);

void hic_put_bytes(hic_bytes *bytes, const void *data, size_t nbytes);
void hic_put_u8(hic_bytes *bytes, uint8_t value);
void hic_put_u32(hic_bytes *bytes, uint32_t value);
void hic_put_f64(hic_bytes *bytes, double value);
void hic_put_varint(hic_bytes *bytes, uint64_t value);
/* A varint of 0, -1, 1, -2, ... as 0, 1, 2, 3, ... */
void hic_put_signed(hic_bytes *bytes, int64_t value);
/* A varint length, then the bytes. */
void hic_put_block(hic_bytes *bytes, const void *data, size_t nbytes);
/* The bytes and their NUL. */
void hic_put_string(hic_bytes *bytes, const char *text);

typedef struct hic_cursor {
    const uint8_t *next;
    size_t left;
    bool failed; /* ran past the end or met a bad varint; reads then give 0 */
} hic_cursor;

static inline hic_cursor hic_cursor_on(const void *data, size_t nbytes) {
    return (hic_cursor){.next = data, .left = nbytes};
}

/* Passes `nbytes` and gives their address, or NULL where too few are left. */
const uint8_t *hic_get_bytes(hic_cursor *cursor, uint64_t nbytes);
uint8_t hic_get_u8(hic_cursor *cursor);
uint32_t hic_get_u32(hic_cursor *cursor);
double hic_get_f64(hic_cursor *cursor);
uint64_t hic_get_varint(hic_cursor *cursor);
/* Fails where the varint is above `highest`. */
uint32_t hic_get_varint_up_to(hic_cursor *cursor, uint32_t highest);
int64_t hic_get_signed(hic_cursor *cursor);
/* On failure both cursors have failed, and the block is empty. */
hic_cursor hic_get_block(hic_cursor *cursor);
/* Gives "" on failure. */
const char *hic_get_string(hic_cursor *cursor);

#endif
