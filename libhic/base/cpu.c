#include "base/cpu.h"

#include <stdlib.h>

#include "base/platform/processor.h"
#include "base/platform/text.h"

const char *hic_cpu_name(hic_cpu cpu) {
    static const char *const names[HIC_CPU_LEVEL_COUNT] = {"portable", "simd128", "avx2"};
    return names[cpu];
}

static hic_cpu best_cpu(void) {
#ifdef HIC_HAVE_AVX2
    if (hic_cpu_has_avx2())
        return HIC_CPU_AVX2;
#endif
#ifdef HIC_HAVE_SIMD128
    if (hic_cpu_has_simd128())
        return HIC_CPU_SIMD128;
#endif
    return HIC_CPU_PORTABLE;
}

hic_cpu hic_detect_cpu(void) {
    const hic_cpu best = best_cpu();
    const char *wish = getenv("HIC_CPU");
    for (hic_cpu cpu = HIC_CPU_PORTABLE; wish && cpu < best; cpu++)
        if (strcasecmp(wish, hic_cpu_name(cpu)) == 0)
            return cpu;
    return best;
}
