#define _GNU_SOURCE /* NOLINT: the name by which glibc offers sched_getaffinity */

#include "base/cpu.h"

#include <sched.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

hic_cpu hic_detect_cpu(void) {
#ifdef HIC_HAVE_AVX2
    const char *wish = getenv("HIC_CPU");
    if (!(wish && strcasecmp(wish, "portable") == 0) && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
        __builtin_cpu_supports("popcnt"))
        return HIC_CPU_AVX2;
#endif
    return HIC_CPU_PORTABLE;
}

unsigned hic_cpu_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (unsigned)count : 1;
}
