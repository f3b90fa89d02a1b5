/* Which kernels have run, and for how long. */
#ifndef TESTS_KERNELS_CALLS_H
#define TESTS_KERNELS_CALLS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/cpu.h"

typedef struct named_table {
    const void *table;
    const char *name;
    hic_cpu cpu;
} named_table;

/* All that the library's *_vector.c files define, and then an empty one. list-tables writes it. */
extern const named_table vector_tables[];

/* Each prints what has not run, and returns false if there is any. */
bool all_members_ran(void);
bool all_vector_tables_ran(hic_cpu best);

/* The kernels that have run, without their twins. */
size_t kernel_count(void);

/* Times are summed over a round. A kernel's time is that of its quickest round. */
void start_timing_round(void);
void end_timing_round(void);
void print_times(hic_cpu best);

#endif
