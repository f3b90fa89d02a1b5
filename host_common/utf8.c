#include "host_common/utf8.h"

#include "host_common/byte_buffer.h"
#include "libhic/base/platform/text.h"

#include <stdlib.h>
#include <string.h>

/* Of the UTF-8 character that starts `text`; 0 where it is not valid. */
static size_t character_nbytes(const char *text) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return 0;
    const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    const bool is_surrogate = code >= 0xd800 && code < 0xe000;
    return code < smallest[length] || code > 0x10ffff || is_surrogate ? 0 : length;
}

char *host_to_utf8(const char *text) {
    char *copy = calloc(strlen(text) + 1, 2);
    for (char *end = copy; copy && *text;) {
        const size_t length = character_nbytes(text);
        if (length) {
            memcpy(end, text, length);
            end += length;
            text += length;
        } else {
            const unsigned char code = (unsigned char)*text++;
            *end++ = (char)(0xc0 | code >> 6);
            *end++ = (char)(0x80 | (code & 0x3f));
        }
    }
    return copy;
}

hic_status host_set_foreign_text(hic_image *image, uint32_t band, const char *domain,
                                 const char *key, const void *text, size_t nbytes,
                                 hic_error *error) {
    char *ended = hic_copy_text(text, nbytes), *clean = ended ? host_to_utf8(ended) : NULL;
    const hic_status status =
        clean ? hic_image_set_text(image, band, domain, key, clean, error) : host_no_memory(error);
    free(ended);
    free(clean);
    return status;
}
