/* The entry for libFuzzer. HIC_FUZZ_TARGET names the target. */
#include <stdio.h>
#include <stdlib.h>

#include "format/checksum.h"
#include "targets.h"

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
hic_status __real_hic_strip_checksum(hic_cursor *cursor, hic_error *error);
hic_status __wrap_hic_strip_checksum(hic_cursor *cursor, hic_error *error);

/* Accepts any checksum, or no changed input would get past one. */
hic_status __wrap_hic_strip_checksum(hic_cursor *cursor, hic_error *error) {
    const bool has_room = cursor->left >= HIC_CHECKSUM_NBYTES;
    const hic_status status = __real_hic_strip_checksum(cursor, error);
    return has_room ? HIC_OK : status;
}
/* NOLINTEND(bugprone-reserved-identifier) */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t nbytes);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t nbytes) {
    const char *target = getenv("HIC_FUZZ_TARGET");
    if (!target || !fuzz_run(target, data, nbytes)) {
        (void)fputs("HIC_FUZZ_TARGET names no target\n", stderr);
        _Exit(2);
    }
    return 0;
}
