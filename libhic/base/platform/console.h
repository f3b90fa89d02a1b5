/* What a command needs of the system. It is built into hic, and into no library. */
#ifndef HIC_BASE_PLATFORM_CONSOLE_H
#define HIC_BASE_PLATFORM_CONSOLE_H

#include <stdbool.h>
#include <stdio.h>

#include "files.h"

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Makes the standard streams pass bytes unchanged, and a terminal show UTF-8. Gives main's
 * arguments as the functions for files take names, or NULL when out of memory.
 */
char **hic_console_start(char **argv);

/*
 * Where the shell leaves wildcards to the program, gives the paths that a * or ? in the last part
 * of `pattern` matches, in no order. Elsewhere it gives none. False when out of memory.
 */
bool hic_expand_wildcards(const char *pattern, hic_name_fn take, void *context);

bool hic_is_terminal(int file);
/* As flockfile and funlockfile. */
void hic_lock_stream(FILE *stream);
void hic_unlock_stream(FILE *stream);

/* From here on, Ctrl-C and the like are only noted, so that the command can clean up. */
void hic_defer_interrupts(void);
bool hic_is_interrupted(void);
/* Ends the process as the interrupt would have, so that a script stops too. */
void hic_die_if_interrupted(void);

#ifdef __cplusplus
}
#endif

#endif
