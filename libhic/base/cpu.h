/* Which kernels may run. */
#ifndef HIC_BASE_CPU_H
#define HIC_BASE_CPU_H

/* HIC_CPU_AVX2 brings BMI1, BMI2 and POPCNT with it. */
typedef enum hic_cpu { HIC_CPU_PORTABLE, HIC_CPU_AVX2 } hic_cpu;

/* The best that this build and this processor have, unless HIC_CPU=portable is set. */
hic_cpu hic_detect_cpu(void);

/* Picks one of two tables of kernels. The second need not exist in a build without AVX2. */
#ifdef HIC_HAVE_AVX2
#define HIC_KERNELS_FOR(cpu, portable, avx2) ((cpu) == HIC_CPU_AVX2 ? (avx2) : (portable))
#else
#define HIC_KERNELS_FOR(cpu, portable, avx2) ((void)(cpu), (portable))
#endif

#endif
