#include "base/platform/text.h"

#include <stdlib.h>

char *hic_copy_text(const char *text, size_t max_nbytes) {
    const size_t nbytes = strnlen(text, max_nbytes);
    char *copy = malloc(nbytes + 1);
    if (copy) {
        memcpy(copy, text, nbytes);
        copy[nbytes] = '\0';
    }
    return copy;
}
