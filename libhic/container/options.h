/* The one table of options, and the values that a user gave. */
#ifndef HIC_CONTAINER_OPTIONS_H
#define HIC_CONTAINER_OPTIONS_H

#include "base/error.h"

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

enum { HIC_NO_CHOICE = -1 };

typedef struct hic_option_value {
    bool is_given;
    int choice; /* an index into the row's choices, or HIC_NO_CHOICE */
    double number;
    char *file;
} hic_option_value;

struct hic_options {
    hic_option_value values[HIC_OPT_COUNT];
};

/* What was given, or else the default. `options` may be NULL. */
hic_option_value hic_option_of(const hic_options *options, hic_option_id id);
/* Its choice as text, or "" where it is none of the choices. */
const char *hic_choice_of(const hic_options *options, hic_option_id id);

/* Writes words that end with NULL as "A, B or C". */
void hic_list_words(char *text, size_t capacity, const char *const *words);

#endif
