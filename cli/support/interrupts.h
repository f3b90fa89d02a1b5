/* Stopping cleanly on a signal. */
#ifndef CLI_SUPPORT_INTERRUPTS_H
#define CLI_SUPPORT_INTERRUPTS_H

#include "libhic/base/platform/console.h"

#include <hic/hic.h>

/* Fails once an interrupt has been noted, which hic_defer_interrupts starts. */
hic_status check_interrupt(hic_error *error);

#endif
