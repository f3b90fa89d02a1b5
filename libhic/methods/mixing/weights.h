/* The weights that every tile starts from. They are part of the format. */
#ifndef HIC_METHODS_MIXING_WEIGHTS_H
#define HIC_METHODS_MIXING_WEIGHTS_H

#include "methods/mixing/network.h"

/* A row's weight is one character, at most MAX_ROW_STEPS from ZERO_LETTER. */
enum { ZERO_LETTER = 'm', MAX_ROW_STEPS = 16, ROW_STEP = 128, OUTPUT_STEP = 256 };
enum { ROWS_PER_LINE = 8, LINE_COUNT = (ROW_COUNT + ROWS_PER_LINE - 1) / ROWS_PER_LINE };

extern const char hic_mixing_rows[LINE_COUNT][ROWS_PER_LINE * HIDDEN_COUNT + 1];
extern const int8_t hic_mixing_outputs[OUTPUT_COUNT][INPUT_COUNT];

#endif
