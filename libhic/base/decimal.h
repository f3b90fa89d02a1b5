/* Numbers as decimal text, with a full stop whatever the caller's locale. */
#ifndef HIC_BASE_DECIMAL_H
#define HIC_BASE_DECIMAL_H

#include "base/platform/text.h" /* for hic_parse_decimal */

enum { HIC_DECIMAL_NBYTES = 32 };

/* Uses the fewest of 15 to 17 digits that read back exactly. False when out of memory. */
bool hic_format_decimal(double number, char text[HIC_DECIMAL_NBYTES]);

#endif
