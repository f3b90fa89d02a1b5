/* The progress bar. */
#ifndef CLI_SUPPORT_PROGRESS_H
#define CLI_SUPPORT_PROGRESS_H

#include <hic/hic.h>

/* The bar is drawn only where standard error is a terminal, and never once hidden. */
void progress_hide(void);
bool progress_is_hidden(void);
void progress_erase(void);

/* From here on the bar shows only how many files of a batch are done. Safe on any thread. */
void progress_show_batch(size_t done_count, size_t count);

/* A hic_progress_fn, whose `user` is unused. Returns false once a signal has come. */
bool progress_show(void *user, double fraction);
/* The same, for the command's own loops. */
hic_status progress_step(double fraction, hic_error *error);

#endif
