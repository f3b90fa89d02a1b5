#include "container/tally_kernels.h"

const hic_tally_row_fn hic_tally_kernels_avx2[2] = {hic_tally_row_8, hic_tally_row_16};
