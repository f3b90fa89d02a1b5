/* What fail_trial says of the trial in progress. */
#ifndef TESTS_KERNELS_FAILURE_H
#define TESTS_KERNELS_FAILURE_H

#include "harness.h"

typedef struct progress {
    const char *suite_name, *kernel_name;
    uint64_t first_seed;
    trial trial;
} progress;

extern progress in_progress;

#endif
