#include "options/recorded_options.h"

#include <string.h>

#include "base/sizes.h"

/* All are choices. METHOD comes first, since it tells which of the others apply. */
static const hic_option_id recorded_ids[] = {
    HIC_OPT_METHOD,     HIC_OPT_QUAD_VARIANT,     HIC_OPT_BITPLANE_CODER,   HIC_OPT_COMPATIBILITY,
    HIC_OPT_INTERLEAVE, HIC_OPT_OVERVIEW_STORAGE, HIC_OPT_OVERVIEW_PALETTE, HIC_OPT_EFFORT};

void hic_put_recorded_options(hic_bytes *out, const hic_options *options, bool stores_bands_apart) {
    for (size_t i = 0; i < HIC_COUNT(recorded_ids); i++) {
        const hic_option_info *info = hic_option_at(recorded_ids[i]);
        const char *choice = hic_choice_of(options, recorded_ids[i]);
        if (strcmp(choice, info->default_value) == 0 || recorded_ids[i] == HIC_OPT_EFFORT ||
            (recorded_ids[i] == HIC_OPT_INTERLEAVE && !stores_bands_apart))
            continue;
        hic_put_string(out, info->name);
        hic_put_string(out, choice);
    }
}

void hic_put_max_effort(hic_bytes *out) {
    hic_put_string(out, hic_option_at(HIC_OPT_EFFORT)->name);
    hic_put_string(out, "MAX");
}

void hic_get_recorded_options(hic_cursor recorded, hic_options *options) {
    while (recorded.left && !recorded.failed) {
        const char *name = hic_get_string(&recorded);
        const char *choice = hic_get_string(&recorded);
        const hic_option_id id = hic_option_named(name);
        for (size_t i = 0; i < HIC_COUNT(recorded_ids); i++)
            if (id == recorded_ids[i] && !options->values[id].is_given &&
                hic_options_applies(options, name) &&
                (id != HIC_OPT_EFFORT || !options->values[HIC_OPT_COMPATIBILITY].is_given))
                hic_options_set(options, name, choice, NULL);
    }
}
