/* Stopping cleanly on a signal. */
#ifndef CLI_SUPPORT_INTERRUPTS_H
#define CLI_SUPPORT_INTERRUPTS_H

#include <hic/hic.h>

/* From here on, Ctrl-C and its like are only noted, so that the work can remove its files. */
void defer_interrupts(void);
bool is_interrupted(void);
/* Fails once a signal has been noted. */
hic_status check_interrupt(hic_error *error);
/* Ends the process by the signal that was noted, where there is one. */
void die_if_interrupted(void);

#endif
