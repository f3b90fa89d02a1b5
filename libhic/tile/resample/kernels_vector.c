#include "tile/resample/kernels.h"

const hic_resample_kernels HIC_VECTOR_NAME(hic_resample_kernels) = HIC_RESAMPLE_LOOPS;
