#include "support/progress.h"

#include "support/report.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 40, NOT_DRAWN = -1 };

static bool is_hidden;
static int drawn_percent = NOT_DRAWN;
static volatile sig_atomic_t caught_signal;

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
    return !caught_signal;
}

hic_status progress_step(double fraction, hic_error *error) {
    progress_show(NULL, fraction);
    return check_interrupt(error);
}

static void note_signal(int number) { caught_signal = number; }

void defer_interrupts(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    const struct sigaction deferred = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction inherited;
        /* What nohup ignores stays ignored. */
        if (sigaction(numbers[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaction(numbers[i], &deferred, NULL);
    }
    /* A write past `ulimit -f` then fails as on a full disk. */
    (void)signal(SIGXFSZ, SIG_IGN);
}

hic_status check_interrupt(hic_error *error) {
    return caught_signal ? fail(error, HIC_ERROR_CANCELLED, "interrupted") : HIC_OK;
}

void die_if_interrupted(void) {
    if (!caught_signal)
        return;
    (void)signal(caught_signal, SIG_DFL);
    (void)raise(caught_signal);
}
