#include "tile/statistics_kernels.h"

const hic_sum_row_fn HIC_VECTOR_NAME(hic_statistics_kernels)[2] = {hic_sum_row_8, hic_sum_row_16};
