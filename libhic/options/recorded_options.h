/* The options that a file records, so that tiles which are added later are coded alike. */
#ifndef HIC_OPTIONS_RECORDED_OPTIONS_H
#define HIC_OPTIONS_RECORDED_OPTIONS_H

#include "base/bytes.h"
#include "options/options.h"

/* Writes nothing where they all have their defaults, or no effect. `options` may be NULL. */
void hic_put_recorded_options(hic_bytes *out, const hic_options *options, bool stores_bands_apart);

/* Adds EFFORT=MAX, for a file that has no tile yet to show it. */
void hic_put_max_effort(hic_bytes *out);

/* Sets those that are not given yet. Passes over what is unknown, or does not apply. */
void hic_get_recorded_options(hic_cursor recorded, hic_options *options);

#endif
