/* The search for the finest quantiser step whose result fits a budget. */
#ifndef HIC_HGI_STEP_SEARCH_H
#define HIC_HGI_STEP_SEARCH_H

#include <stdbool.h>

typedef struct hgi_trial {
    double step, nbytes;
} hgi_trial;

/* Starts with the first two fields set. */
typedef struct hgi_search {
    double goal_nbytes;
    double sample_count;
    hgi_trial over, under; /* the nearest trials on each side of the goal; step 0 for none */
    hgi_trial last;
} hgi_search;

/* Takes a trial's result, and gives the step to try next. */
double hic_hgi_next_step(hgi_search *search, hgi_trial trial);

#endif
