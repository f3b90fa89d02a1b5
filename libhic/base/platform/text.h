/* What C libraries do differently with text. It also declares strcasecmp and strncasecmp. */
#ifndef HIC_BASE_PLATFORM_TEXT_H
#define HIC_BASE_PLATFORM_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#ifdef _MSC_VER
#define strcasecmp _stricmp
#define strncasecmp _strnicmp
#else
#include <strings.h>
#endif

/* Has the compiler check a format. MinGW's printf is C99's, but gcc would check for Microsoft's. */
#if defined(__MINGW32__) && !defined(__clang__)
#define HIC_PRINTF(position) __attribute__((format(gnu_printf, position, (position) + 1)))
#elif defined(__GNUC__)
#define HIC_PRINTF(position) __attribute__((format(printf, position, (position) + 1)))
#else
#define HIC_PRINTF(position)
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* As strndup. */
char *hic_copy_text(const char *text, size_t max_nbytes);

/* As strtod in the C locale, whatever the caller's. Out of memory, it finds no number. */
double hic_parse_decimal(const char *text, const char **end);
/* The same for "%.*g". False when out of memory. */
bool hic_format_in_c_locale(double number, int digits, char *text, size_t nbytes);
enum { HIC_DECIMAL_NBYTES = 32 };
/* The same with the fewest of 15 to 17 digits that read back exactly. */
bool hic_format_decimal(double number, char text[HIC_DECIMAL_NBYTES]);

/* As strerror, but safe between threads. */
bool hic_describe_errno(int number, char *text, size_t nbytes);

#ifdef __cplusplus
}
#endif

#endif
