#include "tile/statistics_kernels.h"

const hic_sum_row_fn hic_statistics_kernels_avx2[2] = {hic_sum_row_8, hic_sum_row_16};
