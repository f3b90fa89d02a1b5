#include "support/interrupts.h"

hic_status check_interrupt(hic_error *error) {
    if (!hic_is_interrupted())
        return HIC_OK;
    *error = (hic_error){HIC_ERROR_CANCELLED, "interrupted"};
    return HIC_ERROR_CANCELLED;
}
