/* The choices of QUAD_VARIANT, in their order. */
#ifndef HIC_METHODS_QUAD_VARIANT_H
#define HIC_METHODS_QUAD_VARIANT_H

typedef enum hic_quad_variant {
    HIC_QUAD_ADAPTIVE,
    HIC_QUAD_BASE,
    HIC_QUAD_THRESHOLD,
    HIC_QUAD_TEMPLATES
} hic_quad_variant;

#endif
