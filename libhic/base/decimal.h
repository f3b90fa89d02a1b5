/* Numbers as decimal text, with a full stop whatever the caller's locale. */
#ifndef HIC_BASE_DECIMAL_H
#define HIC_BASE_DECIMAL_H

#include <stdbool.h>

enum { HIC_DECIMAL_NBYTES = 32 };

/* As strtod: `*end` is `text` where no number starts it. */
double hic_parse_decimal(const char *text, const char **end);

/* Uses the fewest of 15 to 17 digits that read back exactly. False when out of memory. */
bool hic_format_decimal(double number, char text[HIC_DECIMAL_NBYTES]);

#endif
