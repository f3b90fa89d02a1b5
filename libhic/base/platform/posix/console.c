#include "base/platform/console.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

char **hic_console_start(char **argv) { return argv; }

bool hic_expand_wildcards(const char *pattern, hic_name_fn take, void *context) {
    (void)pattern, (void)take, (void)context;
    return true;
}

bool hic_is_terminal(int file) { return isatty(file); }

void hic_lock_stream(FILE *stream) { flockfile(stream); }
void hic_unlock_stream(FILE *stream) { funlockfile(stream); }

static atomic_int caught_signal;

static void note_signal(int number) { caught_signal = number; }

void hic_defer_interrupts(void) {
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

bool hic_is_interrupted(void) { return caught_signal != 0; }

void hic_die_if_interrupted(void) {
    if (!caught_signal)
        return;
    (void)signal(caught_signal, SIG_DFL);
    (void)raise(caught_signal);
}
