/* The choices of BITPLANE_CODER, in their order. */
#ifndef HIC_METHODS_BITPLANE_PLANE_CODER_H
#define HIC_METHODS_BITPLANE_PLANE_CODER_H

typedef enum hic_plane_coder {
    HIC_PLANE_CODER_COMBINED,
    HIC_PLANE_CODER_RUN_LENGTH,
    HIC_PLANE_CODER_ARITHMETIC
} hic_plane_coder;

#endif
