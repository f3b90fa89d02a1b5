#include "base/decimal.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Returns the caller's locale, to be restored; or 0 when out of memory. */
static locale_t use_c_locale(void) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : plain;
}

static void restore_locale(locale_t callers) { freelocale(uselocale(callers)); }

double hic_parse_decimal(const char *text, const char **end) {
    *end = text;
    const locale_t callers = use_c_locale();
    if (!callers)
        return 0;
    char *after = NULL;
    const double number = strtod(text, &after);
    restore_locale(callers);
    *end = after;
    return number;
}

bool hic_format_decimal(double number, char text[HIC_DECIMAL_NBYTES]) {
    const locale_t callers = use_c_locale();
    if (!callers)
        return false;
    /* The sign of a NaN differs between processors, and a file must not. */
    const double shown = isnan(number) ? fabs(number) : number;
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, HIC_DECIMAL_NBYTES, "%.*g", digits, shown);
        if (strtod(text, NULL) == shown)
            break;
    }
    restore_locale(callers);
    return true;
}
