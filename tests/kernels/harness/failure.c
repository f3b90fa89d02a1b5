#include "failure.h"

#include <inttypes.h>
#include <stdio.h>

progress in_progress;

void fail_trial(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printf("FAILED ");
    vprintf(format, arguments);
    va_end(arguments);
    printf("\n  last run: %s %s (%s), at length %zu\n  to repeat: check_kernels --seed %" PRIu64
           " %s\n",
           in_progress.suite_name, in_progress.kernel_name ? in_progress.kernel_name : "set-up",
           hic_cpu_name(in_progress.trial.cpu), in_progress.trial.length, in_progress.first_seed,
           in_progress.suite_name);
    exit(EXIT_FAILURE);
}
