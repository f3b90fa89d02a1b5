/* On a command line, the option MAX_Z_ERROR is spelled max-z-error. */
#ifndef HOST_COMMON_OPTION_SPELLING_H
#define HOST_COMMON_OPTION_SPELLING_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* That spelling, a character at a time and in any locale. */
char host_option_letter(char letter);
/* Whether the `length` characters of `text` are `name`, in any case and with '-' for '_'. */
bool host_spells_option(const char *text, size_t length, const char *name);

#ifdef __cplusplus
}
#endif

#endif
