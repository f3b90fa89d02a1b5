#include "support/progress.h"

#include "libhic/base/platform/console.h"
#include "libhic/base/platform/files.h"
#include "support/interrupts.h"

#include <stdio.h>
#include <string.h>

enum { BAR_WIDTH = 40, NOT_DRAWN = -1 };

static bool is_hidden, is_for_batch;
static int drawn_percent = NOT_DRAWN;

void progress_hide(void) { is_hidden = true; }

bool progress_is_hidden(void) { return is_hidden; }

void progress_erase(void) {
    if (drawn_percent != NOT_DRAWN)
        (void)fprintf(stderr, "\r%*s\r", (int)(BAR_WIDTH + strlen("[] 100%")), "");
    drawn_percent = NOT_DRAWN;
}

static void draw(double fraction) {
    const int percent = (int)(fraction * 100);
    if (!is_hidden && percent > drawn_percent && hic_is_terminal(HIC_STANDARD_ERROR)) {
        char bar[BAR_WIDTH + 1] = "";
        for (int i = 0; i < BAR_WIDTH; i++)
            bar[i] = i < percent * BAR_WIDTH / 100 ? '#' : ' ';
        (void)fprintf(stderr, "\r[%s] %3d%%", bar, percent);
        drawn_percent = percent;
    }
}

void progress_show_batch(size_t done_count, size_t count) {
    hic_lock_stream(stderr);
    if (done_count == 0) /* before any other thread runs */
        is_for_batch = true;
    draw((double)done_count / (double)count);
    hic_unlock_stream(stderr);
}

bool progress_show(void *user, double fraction) {
    (void)user;
    if (!is_for_batch)
        draw(fraction);
    return !hic_is_interrupted();
}

hic_status progress_step(double fraction, hic_error *error) {
    progress_show(NULL, fraction);
    return check_interrupt(error);
}
