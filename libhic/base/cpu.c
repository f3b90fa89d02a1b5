#include "base/cpu.h"

#include <stdlib.h>

#include "base/platform/processor.h"
#include "base/platform/text.h"

hic_cpu hic_detect_cpu(void) {
#ifdef HIC_HAVE_AVX2
    const char *wish = getenv("HIC_CPU");
    if (!(wish && strcasecmp(wish, "portable") == 0) && hic_cpu_has_avx2())
        return HIC_CPU_AVX2;
#endif
    return HIC_CPU_PORTABLE;
}
