/* Text from other formats, which may be in any encoding. */
#ifndef HOST_COMMON_UTF8_H
#define HOST_COMMON_UTF8_H

#include <hic/hic.h>

/* A copy, to be freed, in which any byte that is not UTF-8 has been read as Latin-1. */
char *host_to_utf8(const char *text);

/* Sets an item to such a copy of `nbytes` bytes, or of those before a NUL. */
hic_status host_set_foreign_text(hic_image *image, uint32_t band, const char *domain,
                                 const char *key, const void *text, size_t nbytes,
                                 hic_error *error);

#endif
