/* Meeting RATE with the whole file. */
#ifndef HIC_WRITE_TWO_PASS_RATE_H
#define HIC_WRITE_TWO_PASS_RATE_H

#include "write/state.h"

/* Makes writer->store from writer->draft. */
hic_status hic_meet_rate(hic_writer *writer, hic_error *error);

#endif
