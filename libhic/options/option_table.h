/* The one table of options, from which every host serves them. */
#ifndef HIC_OPTIONS_OPTION_TABLE_H
#define HIC_OPTIONS_OPTION_TABLE_H

/* The rows of the table. */
typedef enum hic_option_id {
    HIC_OPT_METHOD,
    HIC_OPT_BLOCKSIZE,
    HIC_OPT_NUM_THREADS,
    HIC_OPT_OVERVIEW_RESAMPLING,
    HIC_OPT_VERIFY,
    HIC_OPT_MAX_Z_ERROR,
    HIC_OPT_RATE,
    HIC_OPT_RATE_SCOPE,
    HIC_OPT_QUAD_VARIANT,
    HIC_OPT_BITPLANE_CODER,
    HIC_OPT_QUALITY,
    HIC_OPT_BACKGROUND_QUALITY,
    HIC_OPT_BACKGROUND_MAX_Z_ERROR,
    HIC_OPT_OBJECT_MASK,
    HIC_OPT_OBJECT_MASK_OUTPUT,
    HIC_OPT_COUNT
} hic_option_id;

#endif
