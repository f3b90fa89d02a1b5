#include "tile/resample/kernels.h"

const hic_resample_kernels hic_resample_kernels_avx2 = HIC_RESAMPLE_LOOPS;
