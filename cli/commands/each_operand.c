#include "commands/command.h"
#include "support/errors.h"
#include "support/interrupts.h"

void note_failure(failures *failed, hic_status status) {
    if (status == HIC_OK)
        return;
    if (failed->count++ == 0 || status != HIC_ERROR_IO)
        failed->worst = status;
}

hic_status report_failures(const failures *failed, size_t count, hic_error *error) {
    return failed->count
               ? fail(error, failed->worst, "%zu of %zu files failed", failed->count, count)
               : HIC_OK;
}

hic_status run_on_each_operand(const arguments *given, operand_task task, hic_error *error) {
    if (given->operands.count == 1)
        return task(given, 0, error);
    failures failed = {0};
    for (size_t i = 0; i < given->operands.count; i++) {
        set_subject(given->operands.names[i]);
        const hic_status status = task(given, i, error);
        if (status != HIC_OK && !hic_is_interrupted())
            print_error(error->message);
        set_subject(NULL);
        TRY(check_interrupt(error));
        note_failure(&failed, status);
    }
    return report_failures(&failed, given->operands.count, error);
}
