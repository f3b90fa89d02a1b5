#include "host_common/styles.h"

#include "libhic/base/platform/files.h"
#include "libhic/base/platform/paths.h"

#include <stdlib.h>
#include <string.h>

static bool is_chosen(const hic_options *options, const char *name, const char *value) {
    const char *choice = hic_options_choice(options, name);
    return choice && strcmp(choice, value) == 0;
}

bool host_extends_palette(const hic_image *image, const hic_options *options) {
    return hic_image_palette(image, 0, NULL, 0) > 0 &&
           is_chosen(options, "OVERVIEW_RESAMPLING", "AVERAGE") &&
           is_chosen(options, "OVERVIEW_PALETTE", "EXTEND");
}

bool host_would_break_style(const char *path, const hic_image *image, const hic_options *options) {
    char *style = host_extends_palette(image, options) ? hic_with_extension(path, ".qml") : NULL;
    const bool has_style = style && hic_is_regular_file(style);
    free(style);
    return has_style;
}
