/* What libjpeg-turbo's own build would write, for a decoder of 8-bit samples without assembly. */
#define JPEG_LIB_VERSION 62
#define BITS_IN_JSAMPLE 8
#define D_ARITH_CODING_SUPPORTED 1
#define MEM_SRCDST_SUPPORTED 1
