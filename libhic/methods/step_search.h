/* The search for the finest quantiser step whose result fits a budget. */
#ifndef HIC_METHODS_STEP_SEARCH_H
#define HIC_METHODS_STEP_SEARCH_H

#include <stdbool.h>

typedef struct hic_step_trial {
    double step, nbytes;
} hic_step_trial;

/* Starts with the first two fields set. */
typedef struct hic_step_search {
    double goal_nbytes;
    double sample_count;
    hic_step_trial over, under; /* the nearest trials on each side of the goal; step 0 for none */
    hic_step_trial last;
} hic_step_search;

/* Takes a trial's result, and gives the step to try next. */
double hic_next_step(hic_step_search *search, hic_step_trial trial);

#endif
