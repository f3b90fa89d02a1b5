/* The values that a user gave to the options. */
#ifndef HIC_OPTIONS_OPTIONS_H
#define HIC_OPTIONS_OPTIONS_H

#include "base/error.h"
#include "options/option_table.h"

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

/* HIC_OPT_COUNT for an unknown name. */
hic_option_id hic_option_named(const char *name);

/* What was given, or else the default. `options` may be NULL. */
hic_option_value hic_option_of(const hic_options *options, hic_option_id id);
/* Its choice as text, or "" where it is none of the choices. */
const char *hic_choice_of(const hic_options *options, hic_option_id id);

/* Writes words that end with NULL as "A, B or C". */
void hic_list_words(char *text, size_t capacity, const char *const *words);

#endif
