/* A sum of doubles without rounding, so that the order of its terms cannot matter. */
#ifndef HIC_BASE_EXACT_SUM_H
#define HIC_BASE_EXACT_SUM_H

#include "base/bytes.h"

/* Two's complement, lowest limb first, in units of 2^-1088. Starts zeroed. */
typedef struct hic_exact_sum {
    uint32_t limbs[70];
    bool has_overflowed; /* a term was not finite */
} hic_exact_sum;

void hic_exact_add(hic_exact_sum *sum, double term);
void hic_exact_add_product(hic_exact_sum *sum, double a, double b);
void hic_exact_add_sum(hic_exact_sum *sum, const hic_exact_sum *other);
void hic_exact_subtract_sum(hic_exact_sum *sum, const hic_exact_sum *other);
/* Within two units in the last place; NaN after an overflow. */
double hic_exact_value(const hic_exact_sum *sum);

void hic_put_exact_sum(hic_bytes *bytes, const hic_exact_sum *sum);
hic_exact_sum hic_get_exact_sum(hic_cursor *cursor);

#endif
