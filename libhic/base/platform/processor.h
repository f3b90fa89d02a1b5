/* The vector instructions that this processor has. */
#ifndef HIC_BASE_PLATFORM_PROCESSOR_H
#define HIC_BASE_PLATFORM_PROCESSOR_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* SSE4.1 with POPCNT, NEON, or WebAssembly's SIMD. */
bool hic_cpu_has_simd128(void);
/* With BMI1, BMI2 and POPCNT. */
bool hic_cpu_has_avx2(void);

#ifdef __cplusplus
}
#endif

#endif
