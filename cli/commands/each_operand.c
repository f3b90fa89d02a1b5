#include "commands/command.h"
#include "support/errors.h"

hic_status run_on_each_operand(const arguments *given, operand_task task, hic_error *error) {
    if (given->operand_count == 1)
        return task(given, 0, error);
    size_t failed_count = 0;
    hic_status worst = HIC_OK;
    for (size_t i = 0; i < given->operand_count; i++) {
        const hic_status status = task(given, i, error);
        if (status == HIC_OK)
            continue;
        print_error(error->message);
        failed_count++;
        if (worst == HIC_OK || status != HIC_ERROR_IO)
            worst = status;
    }
    return failed_count
               ? fail(error, worst, "%zu of %zu files failed", failed_count, given->operand_count)
               : HIC_OK;
}
