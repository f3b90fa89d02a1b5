/* The entry for libFuzzer. HIC_FUZZ_TARGET names the target. */
#include <stdio.h>
#include <stdlib.h>

#include "targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t nbytes);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t nbytes) {
    const char *target = getenv("HIC_FUZZ_TARGET");
    if (!target || !fuzz_run(target, data, nbytes)) {
        (void)fputs("HIC_FUZZ_TARGET must be container, metadata or a method\n", stderr);
        _Exit(2);
    }
    return 0;
}
