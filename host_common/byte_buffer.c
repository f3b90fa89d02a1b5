#include "host_common/byte_buffer.h"

#include <stdlib.h>
#include <string.h>

static const char base64_digits[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void host_append(host_buffer *buffer, const void *data, size_t nbytes) {
    if (buffer->has_failed || nbytes == 0)
        return;
    if (nbytes >= buffer->capacity - buffer->nbytes) {
        const size_t capacity = 2 * buffer->capacity + nbytes + 64;
        uint8_t *grown = realloc(buffer->data, capacity);
        buffer->has_failed = !grown;
        if (!grown)
            return;
        buffer->data = grown;
        buffer->capacity = capacity;
    }
    memcpy(buffer->data + buffer->nbytes, data, nbytes);
    buffer->nbytes += nbytes;
    buffer->data[buffer->nbytes] = 0;
}

void host_append_text(host_buffer *buffer, const char *text) {
    host_append(buffer, text, strlen(text));
}

void host_append_number(host_buffer *buffer, uint64_t number, size_t nbytes) {
    while (nbytes--)
        host_append(buffer, &(uint8_t){(uint8_t)(number >> 8 * nbytes)}, 1);
}

void host_append_base64(host_buffer *buffer, const uint8_t *data, size_t nbytes) {
    for (size_t at = 0; at < nbytes; at += 3) {
        const size_t count = nbytes - at < 3 ? nbytes - at : 3;
        uint32_t bits = 0;
        for (size_t i = 0; i < count; i++)
            bits |= (uint32_t)data[at + i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            host_append(buffer, i <= count ? &base64_digits[bits >> (18 - 6 * i) & 63] : "=", 1);
    }
}

void host_append_from_base64(host_buffer *buffer, const char *text) {
    for (uint32_t bits = 0, bit_count = 0; *text; text++) {
        const char *digit = strchr(base64_digits, *text);
        if (!digit)
            continue;
        bits = bits << 6 | (uint32_t)(digit - base64_digits);
        bit_count += 6;
        if (bit_count >= 8) {
            bit_count -= 8;
            host_append_number(buffer, bits >> bit_count, 1);
        }
    }
}
