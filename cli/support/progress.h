/* The progress bar, and stopping cleanly on a signal. */
#ifndef CLI_SUPPORT_PROGRESS_H
#define CLI_SUPPORT_PROGRESS_H

#include <hic/hic.h>

/* The bar is drawn only where standard error is a terminal, and never once hidden. */
void progress_hide(void);
void progress_erase(void);

/* A hic_progress_fn, whose `user` is unused. Returns false once a signal has come. */
bool progress_show(void *user, double fraction);
/* The same, for the command's own loops. */
hic_status progress_step(double fraction, hic_error *error);

/*
 * From here on, Ctrl-C and its like only make the functions here fail, so that the work
 * unwinds and removes its files. die_if_interrupted then ends the process by that signal.
 */
void defer_interrupts(void);
hic_status check_interrupt(hic_error *error);
void die_if_interrupted(void);

#endif
