#include "support/progress.h"

#include "support/interrupts.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 40, NOT_DRAWN = -1 };

static bool is_hidden;
static int drawn_percent = NOT_DRAWN;

void progress_hide(void) { is_hidden = true; }

void progress_erase(void) {
    if (drawn_percent != NOT_DRAWN)
        (void)fprintf(stderr, "\r%*s\r", (int)(BAR_WIDTH + strlen("[] 100%")), "");
    drawn_percent = NOT_DRAWN;
}

bool progress_show(void *user, double fraction) {
    (void)user;
    const int percent = (int)(fraction * 100);
    if (!is_hidden && percent > drawn_percent && isatty(STDERR_FILENO)) {
        char bar[BAR_WIDTH + 1] = "";
        for (int i = 0; i < BAR_WIDTH; i++)
            bar[i] = i < percent * BAR_WIDTH / 100 ? '#' : ' ';
        (void)fprintf(stderr, "\r[%s] %3d%%", bar, percent);
        drawn_percent = percent;
    }
    return !is_interrupted();
}

hic_status progress_step(double fraction, hic_error *error) {
    progress_show(NULL, fraction);
    return check_interrupt(error);
}
