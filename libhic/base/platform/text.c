#include "base/platform/text.h"

#include <math.h>
#include <stdlib.h>

char *hic_copy_text(const char *text, size_t max_nbytes) {
    const size_t nbytes = strnlen(text, max_nbytes);
    char *copy = malloc(nbytes + 1);
    if (copy) {
        memcpy(copy, text, nbytes);
        copy[nbytes] = '\0';
    }
    return copy;
}

bool hic_format_decimal(double number, char text[HIC_DECIMAL_NBYTES]) {
    /* The sign of a NaN differs between processors, and a file must not. */
    const double shown = isnan(number) ? fabs(number) : number;
    for (int digits = 15; digits <= 17; digits++) {
        if (!hic_format_in_c_locale(shown, digits, text, HIC_DECIMAL_NBYTES))
            return false;
        const char *end;
        const double read_back = hic_parse_decimal(text, &end);
        if (end == text)
            return false;
        if (read_back == shown)
            break;
    }
    return true;
}
