#include "support/interrupts.h"

#include <signal.h>
#include <stdatomic.h>

static atomic_int caught_signal;

static void note_signal(int number) { caught_signal = number; }

void defer_interrupts(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    const struct sigaction deferred = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction inherited;
        /* What nohup ignores stays ignored. */
        if (sigaction(numbers[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaction(numbers[i], &deferred, NULL);
    }
    /* A write past `ulimit -f` then fails as on a full disk. */
    (void)signal(SIGXFSZ, SIG_IGN);
}

bool is_interrupted(void) { return caught_signal != 0; }

hic_status check_interrupt(hic_error *error) {
    if (!caught_signal)
        return HIC_OK;
    *error = (hic_error){HIC_ERROR_CANCELLED, "interrupted"};
    return HIC_ERROR_CANCELLED;
}

void die_if_interrupted(void) {
    if (!caught_signal)
        return;
    (void)signal(caught_signal, SIG_DFL);
    (void)raise(caught_signal);
}
