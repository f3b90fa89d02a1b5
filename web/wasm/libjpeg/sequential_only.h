/* Read before each of libjpeg-turbo's sources. OBJECT_DCT needs none of these features. */
#include <stdio.h>

#define JPEG_INTERNALS
#include <jpeglib.h>

#undef BLOCK_SMOOTHING_SUPPORTED
#undef DCT_FLOAT_SUPPORTED
#undef DCT_IFAST_SUPPORTED
#undef D_PROGRESSIVE_SUPPORTED
#undef IDCT_SCALING_SUPPORTED
#undef QUANT_1PASS_SUPPORTED
#undef QUANT_2PASS_SUPPORTED
#undef SAVE_MARKERS_SUPPORTED
#undef UPSAMPLE_MERGING_SUPPORTED
