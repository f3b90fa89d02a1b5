/* Public structs that start with `struct_size`, from callers built against any version. */
#ifndef HIC_BASE_STRUCT_SIZE_H
#define HIC_BASE_STRUCT_SIZE_H

#include <string.h>

#include "base/error.h"
#include "base/sizes.h"

/* Copies the caller's struct. Members that the caller lacks become zero. */
static inline hic_status hic_take_struct(void *ours, size_t our_nbytes, const void *theirs,
                                         hic_error *error) {
    memset(ours, 0, our_nbytes);
    const size_t nbytes = theirs ? *(const size_t *)theirs : 0;
    if (nbytes < sizeof nbytes)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "a struct is missing or has no struct_size");
    for (size_t at = our_nbytes; at < nbytes; at++)
        if (((const uint8_t *)theirs)[at])
            return hic_fail(error, HIC_ERROR_ARGUMENT, "a setting needs a newer libhic");
    memcpy(ours, theirs, HIC_MIN(nbytes, our_nbytes));
    return HIC_OK;
}

/* Fills the members that both sides have. */
static inline void hic_give_struct(void *theirs, const void *ours, size_t our_nbytes) {
    const size_t nbytes = HIC_MIN(*(const size_t *)theirs, our_nbytes);
    if (nbytes > sizeof nbytes)
        memcpy((size_t *)theirs + 1, (const size_t *)ours + 1, nbytes - sizeof nbytes);
}

#endif
