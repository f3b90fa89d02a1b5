/* The weights that every tile starts from. They are part of the format. */
#ifndef HIC_METHODS_MIXING_WEIGHTS_H
#define HIC_METHODS_MIXING_WEIGHTS_H

#include <stdint.h>

enum { HIDDEN_COUNT = 16, COUNTER_COUNT = 8, INPUT_COUNT = HIDDEN_COUNT + COUNTER_COUNT };

/* Each kind of decision has its own rows, those of its counters first, and its own outputs. */
enum {
    RUN_ROWS = 0,
    CANDIDATE_ROWS = RUN_ROWS + 306,
    BILEVEL_ROWS = CANDIDATE_ROWS + 786,
    BRIGHTNESS_ROWS = BILEVEL_ROWS + 824,
    CHANNEL_ROWS = BRIGHTNESS_ROWS + 419,
    ROW_COUNT = CHANNEL_ROWS + 435
};
enum {
    RUN_OUTPUTS = 0,
    CANDIDATE_OUTPUTS = RUN_OUTPUTS + 6,
    BILEVEL_OUTPUTS = CANDIDATE_OUTPUTS + 6,
    BRIGHTNESS_OUTPUTS = BILEVEL_OUTPUTS + 2,
    CHANNEL_OUTPUTS = BRIGHTNESS_OUTPUTS + 8,
    OUTPUT_COUNT = CHANNEL_OUTPUTS + 12
};

/* A row's weight is one character, at most MAX_ROW_STEPS from ZERO_LETTER. */
enum { ZERO_LETTER = 'm', MAX_ROW_STEPS = 16, ROW_STEP = 128, OUTPUT_STEP = 256 };
enum { ROWS_PER_LINE = 8, LINE_COUNT = (ROW_COUNT + ROWS_PER_LINE - 1) / ROWS_PER_LINE };

extern const char hic_mixing_rows[LINE_COUNT][ROWS_PER_LINE * HIDDEN_COUNT + 1];
extern const int8_t hic_mixing_outputs[OUTPUT_COUNT][INPUT_COUNT];

#endif
