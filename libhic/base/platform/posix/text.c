#include "base/platform/text.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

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

bool hic_format_in_c_locale(double number, int digits, char *text, size_t nbytes) {
    const locale_t callers = use_c_locale();
    if (!callers)
        return false;
    (void)snprintf(text, nbytes, "%.*g", digits, number);
    restore_locale(callers);
    return true;
}

bool hic_describe_errno(int number, char *text, size_t nbytes) {
    return strerror_r(number, text, nbytes) == 0;
}
