#include "tile/resample/kernels.h"

const hic_resample_kernels hic_resample_kernels_portable = HIC_RESAMPLE_LOOPS;
