/* The memory of a trial, kept apart for each set of kernels. */
#ifndef TESTS_KERNELS_BUFFERS_H
#define TESTS_KERNELS_BUFFERS_H

#include "base/cpu.h"

void clear_buffers(hic_cpu cpu);

/* Both fail the trial if they find a fault. */
void check_guards(hic_cpu cpu);
void compare_with_portable(hic_cpu cpu);

#endif
