#include "sidecars/arcinfo_projection.h"

#include "libhic/base/platform/text.h"
#include "support/errors.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n"

/* A UTM zone's code is its number plus `north` or `south`, which is 0 where there is none. */
static const struct datum {
    const char *name;
    int geographic, north, south, last_zone;
} datums[] = {{"NAD27", 4267, 26700, 0, 22},
              {"NAD83", 4269, 26900, 0, 23},
              {"WGS72", 4322, 32200, 32300, 60},
              {"WGS84", 4326, 32600, 32700, 60}};

static bool starts_with_word(const char *text, const char *word) {
    const size_t length = strlen(word);
    return strcspn(text, BLANKS) == length && strncasecmp(text, word, length) == 0;
}

/* The rest of the keyword's line and all that follows; empty where there is no such line. */
static const char *value_of(const char *text, const char *keyword) {
    for (text += strspn(text, BLANKS); *text; text += strspn(text, BLANKS)) {
        if (starts_with_word(text, keyword)) {
            text += strlen(keyword);
            return text + strspn(text, " \t");
        }
        text += strcspn(text, "\r\n");
    }
    return text;
}

static bool has_value(const char *text, const char *keyword, const char *value) {
    return starts_with_word(value_of(text, keyword), value);
}

static int utm_code(const char *text, const struct datum *datum) {
    const long zone = strtol(value_of(text, "Zone"), NULL, 10);
    const double northing = strtod(value_of(text, "Yshift"), NULL);
    /* The south has a negative zone, or else its false northing as a shift. */
    const bool is_shifted = zone > 0 && northing == 10000000;
    const int first = zone < 0 || is_shifted ? datum->south : datum->north;
    const bool is_known = first && zone && zone >= -datum->last_zone && zone <= datum->last_zone;
    return is_known && (northing == 0 || is_shifted) ? first + abs((int)zone) : 0;
}

bool is_arcinfo_projection(const char *text) { return *value_of(text, "Projection") != '\0'; }

int arcinfo_epsg_code(const char *text) {
    for (const struct datum *datum = datums; datum < datums + COUNT_OF(datums); datum++) {
        if (!has_value(text, "Datum", datum->name) || strtod(value_of(text, "Xshift"), NULL) != 0)
            continue;
        if (has_value(text, "Projection", "UTM") && has_value(text, "Units", "METERS"))
            return utm_code(text, datum);
        if (has_value(text, "Projection", "GEOGRAPHIC") && has_value(text, "Units", "DD") &&
            strtod(value_of(text, "Yshift"), NULL) == 0)
            return datum->geographic;
    }
    return 0;
}
