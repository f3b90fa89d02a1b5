/* msvcrt.dll has no locale for a single thread, so the caller's decimal mark is exchanged. */
#include "base/platform/text.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

static double parse_with_mark(const char *mark, const char *text, const char **end) {
    const size_t blank_count = strspn(text, " \t\n\v\f\r");
    /* No number holds the caller's mark. */
    const size_t count = strspn(text + blank_count, "+-.()0123456789abcdefinptxyABCDEFINPTXY");
    char *copy = malloc(count + strlen(mark) + 1);
    *end = text;
    if (!copy)
        return 0;
    const char *start = text + blank_count, *stop = memchr(start, '.', count);
    const size_t whole_count = stop ? (size_t)(stop - start) : count;
    (void)sprintf(copy, "%.*s%s%.*s", (int)whole_count, start, stop ? mark : "",
                  stop ? (int)(count - whole_count - 1) : 0, stop ? stop + 1 : "");
    char *after;
    const double number = strtod(copy, &after);
    const size_t read_count = (size_t)(after - copy);
    if (read_count)
        *end = start + read_count - (read_count > whole_count ? strlen(mark) - 1 : 0);
    free(copy);
    return number;
}

double hic_parse_decimal(const char *text, const char **end) {
    const char *mark = localeconv()->decimal_point;
    return strcmp(mark, ".") == 0 ? strtod(text, (char **)end) : parse_with_mark(mark, text, end);
}

bool hic_format_in_c_locale(double number, int digits, char *text, size_t nbytes) {
    (void)snprintf(text, nbytes, "%.*g", digits, number);
    const char *mark = localeconv()->decimal_point;
    char *found = strstr(text, mark);
    if (found) {
        const char *rest = found + strlen(mark);
        *found = '.';
        memmove(found + 1, rest, strlen(rest) + 1);
    }
    return true;
}

bool hic_describe_errno(int number, char *text, size_t nbytes) {
    /* The C library's own words are "Resource device". */
    if (number == EBUSY)
        return snprintf(text, nbytes, "Another program has it open") > 0;
    return strerror_s(text, nbytes, number) == 0;
}
