/* Which kernels may run. */
#ifndef HIC_BASE_CPU_H
#define HIC_BASE_CPU_H

/* A processor that has one level has those before it. */
typedef enum hic_cpu {
    HIC_CPU_PORTABLE,
    HIC_CPU_SIMD128, /* SSE4.1 with POPCNT, NEON, or WebAssembly SIMD */
    HIC_CPU_AVX2     /* with BMI1 and BMI2 */
} hic_cpu;

enum { HIC_CPU_LEVEL_COUNT = HIC_CPU_AVX2 + 1 };

/* As the environment variable HIC_CPU names it. */
const char *hic_cpu_name(hic_cpu cpu);

/* The best that this build and this processor have, or a lower one that HIC_CPU names. */
hic_cpu hic_detect_cpu(void);

/* What a *_vector.c file calls its symbols, since it is compiled once for each level. */
#ifdef HIC_VECTOR_AVX2
#define HIC_VECTOR_NAME(name) name##_avx2
#else
#define HIC_VECTOR_NAME(name) name##_simd128
#endif

/*
 * HIC_SMALL_READER builds what a browser downloads: it only reads, and always has vectors of 128
 * bits. The linker can then drop the portable tables, and the kernels that only encoders call.
 */
#ifdef HIC_SMALL_READER
#define HIC_FOR_ENCODERS(kernel) (0 ? (kernel) : 0)
#else
#define HIC_FOR_ENCODERS(kernel) (kernel)
#endif

/* Picks the portable table, VECTOR_simd128 or VECTOR_avx2. Those not built need not exist. */
#if defined HIC_SMALL_READER
#define HIC_SELECT_KERNELS(cpu, portable, vector) ((void)(cpu), (void)(portable), vector##_simd128)
#elif defined HIC_HAVE_AVX2
#define HIC_SELECT_KERNELS(cpu, portable, vector)                                                  \
    ((cpu) == HIC_CPU_AVX2      ? vector##_avx2                                                    \
     : (cpu) == HIC_CPU_SIMD128 ? vector##_simd128                                                 \
                                : (portable))
#elif defined HIC_HAVE_SIMD128
#define HIC_SELECT_KERNELS(cpu, portable, vector)                                                  \
    ((cpu) == HIC_CPU_SIMD128 ? vector##_simd128 : (portable))
#else
#define HIC_SELECT_KERNELS(cpu, portable, vector) ((void)(cpu), (portable))
#endif

#endif
