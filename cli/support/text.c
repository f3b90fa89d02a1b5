#include "support/text.h"

#include "libhic/base/platform/text.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

number_text format_number(double value) {
    number_text number;
    /* That fails only for lack of memory. The command's locale is C, so all digits will do. */
    if (!hic_format_decimal(value, number.text))
        (void)snprintf(number.text, sizeof number.text, "%.17g", value);
    return number;
}

char *format_numbers(const double *values, size_t count) {
    char *list = calloc(count + 1, NUMBER_TEXT_NBYTES);
    size_t length = 0;
    for (size_t i = 0; list && i < count; i++)
        length += snprintf(list + length, NUMBER_TEXT_NBYTES + 1, "%s%s", i ? " " : "",
                           format_number(values[i]).text);
    return list;
}

size_t parse_numbers(const char *text, double *values, size_t capacity) {
    for (size_t count = 0;; count++) {
        char *end;
        const double value = strtod(text, &end);
        if (end == text)
            return count;
        if (count < capacity)
            values[count] = value;
        text = end + (*end == ',');
    }
}

bool parse_number_list(const char *text, double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char *end;
        values[i] = strtod(text, &end);
        if (end == text || !isfinite(values[i]))
            return false;
        end += strspn(end, " \t\r\n");
        if (*end != (i + 1 < count ? ',' : '\0'))
            return false;
        text = end + 1;
    }
    return true;
}

bool parse_whole_numbers(const char *text, uint32_t *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char *end;
        const unsigned long long value = strtoull(text, &end, 10);
        if (!isdigit((unsigned char)*text) || value > UINT32_MAX ||
            *end != (i + 1 < count ? ',' : '\0'))
            return false;
        values[i] = (uint32_t)value;
        text = end + 1;
    }
    return true;
}

char *format_text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? NULL : malloc((size_t)length + 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

const char *after_prefix(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

void print_safely(FILE *stream, const char *text) {
    for (; *text; text++)
        (void)fputc(iscntrl((unsigned char)*text) ? ' ' : *text, stream);
}
