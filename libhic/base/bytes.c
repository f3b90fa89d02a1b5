#include "base/bytes.h"

#include <stdlib.h>
#include <string.h>

#include "base/sizes.h"

void hic_bytes_free(hic_bytes *bytes) {
    free(bytes->data);
    *bytes = (hic_bytes){0};
}

uint8_t *hic_bytes_reserve(hic_bytes *bytes, size_t nbytes) {
    if (bytes->failed)
        return NULL;
    if (!bytes->data || nbytes > bytes->capacity - bytes->nbytes) {
        const size_t capacity = HIC_MAX(bytes->nbytes + nbytes, 2 * bytes->capacity) + 64;
        uint8_t *data = nbytes < SIZE_MAX / 4 ? realloc(bytes->data, capacity) : NULL;
        if (!data) {
            bytes->failed = true;
            return NULL;
        }
        bytes->data = data;
        bytes->capacity = capacity;
    }
    return bytes->data + bytes->nbytes;
}

void hic_put_bytes(hic_bytes *bytes, const void *data, size_t nbytes) {
    uint8_t *room = nbytes ? hic_bytes_reserve(bytes, nbytes) : NULL;
    if (room) {
        memcpy(room, data, nbytes);
        bytes->nbytes += nbytes;
    }
}

void hic_put_u8(hic_bytes *bytes, uint8_t value) { hic_put_bytes(bytes, &value, sizeof value); }
void hic_put_u32(hic_bytes *bytes, uint32_t value) { hic_put_bytes(bytes, &value, sizeof value); }
void hic_put_f64(hic_bytes *bytes, double value) { hic_put_bytes(bytes, &value, sizeof value); }

void hic_put_varint(hic_bytes *bytes, uint64_t value) {
    uint8_t digits[10];
    size_t count = 0;
    for (; value >= 0x80; value >>= 7)
        digits[count++] = (uint8_t)(value | 0x80);
    digits[count++] = (uint8_t)value;
    hic_put_bytes(bytes, digits, count);
}

void hic_put_signed(hic_bytes *bytes, int64_t value) {
    const uint64_t doubled = (uint64_t)value << 1;
    hic_put_varint(bytes, value < 0 ? ~doubled : doubled);
}

void hic_put_block(hic_bytes *bytes, const void *data, size_t nbytes) {
    hic_put_varint(bytes, nbytes);
    hic_put_bytes(bytes, data, nbytes);
}

void hic_put_string(hic_bytes *bytes, const char *text) {
    hic_put_bytes(bytes, text, strlen(text) + 1);
}

static void give_up(hic_cursor *cursor) {
    cursor->failed = true;
    cursor->left = 0;
}

const uint8_t *hic_get_bytes(hic_cursor *cursor, uint64_t nbytes) {
    if (cursor->failed || nbytes > cursor->left) {
        give_up(cursor);
        return NULL;
    }
    const uint8_t *start = cursor->next;
    if (nbytes) {
        cursor->next += nbytes;
        cursor->left -= nbytes;
    }
    return start;
}

static uint64_t get_number(hic_cursor *cursor, size_t nbytes) {
    uint64_t value = 0;
    const uint8_t *data = hic_get_bytes(cursor, nbytes);
    if (data)
        memcpy(&value, data, nbytes);
    return value;
}

uint8_t hic_get_u8(hic_cursor *cursor) { return (uint8_t)get_number(cursor, 1); }
uint32_t hic_get_u32(hic_cursor *cursor) { return (uint32_t)get_number(cursor, 4); }

double hic_get_f64(hic_cursor *cursor) {
    const uint64_t bits = get_number(cursor, 8);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

uint64_t hic_get_varint(hic_cursor *cursor) {
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
        const uint64_t digit = hic_get_u8(cursor);
        if (cursor->failed || (shift == 63 && digit > 1))
            break;
        value |= (digit & 0x7f) << shift;
        if (digit < 0x80)
            return value;
    }
    give_up(cursor);
    return 0;
}

uint32_t hic_get_varint_up_to(hic_cursor *cursor, uint32_t highest) {
    const uint64_t value = hic_get_varint(cursor);
    if (value <= highest)
        return (uint32_t)value;
    give_up(cursor);
    return 0;
}

int64_t hic_get_signed(hic_cursor *cursor) {
    const uint64_t value = hic_get_varint(cursor);
    return (int64_t)(value & 1 ? ~(value >> 1) : value >> 1);
}

hic_cursor hic_get_block(hic_cursor *cursor) {
    const uint64_t nbytes = hic_get_varint(cursor);
    const uint8_t *data = hic_get_bytes(cursor, nbytes);
    return cursor->failed ? (hic_cursor){.failed = true} : hic_cursor_on(data, nbytes);
}

const char *hic_get_string(hic_cursor *cursor) {
    const uint8_t *end = cursor->left ? memchr(cursor->next, 0, cursor->left) : NULL;
    if (!end) {
        give_up(cursor);
        return "";
    }
    return (const char *)hic_get_bytes(cursor, (uint64_t)(end - cursor->next) + 1);
}
