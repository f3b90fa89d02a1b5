/* Bytes that grow at their end. */
#ifndef HOST_COMMON_BYTE_BUFFER_H
#define HOST_COMMON_BYTE_BUFFER_H

#include <hic/hic.h>

/* Starts zeroed. `data` is to be freed, and a NUL follows its bytes. */
typedef struct host_buffer {
    uint8_t *data;
    size_t nbytes, capacity;
    bool has_failed; /* memory ran out, and nothing is appended any more */
} host_buffer;

void host_append(host_buffer *buffer, const void *data, size_t nbytes);
void host_append_text(host_buffer *buffer, const char *text);
/* The lowest `nbytes` bytes of `number`, the most significant first. */
void host_append_number(host_buffer *buffer, uint64_t number, size_t nbytes);
void host_append_base64(host_buffer *buffer, const uint8_t *data, size_t nbytes);
/* Skips whatever is no digit of base64. */
void host_append_from_base64(host_buffer *buffer, const char *text);

static inline hic_status host_no_memory(hic_error *error) {
    if (error)
        *error = (hic_error){HIC_ERROR_MEMORY, "out of memory"};
    return HIC_ERROR_MEMORY;
}

#endif
