/* Meeting RATE with the whole file. */
#ifndef HIC_CONTAINER_RATE_H
#define HIC_CONTAINER_RATE_H

#include "container/writer.h"

/* Makes writer->store from writer->draft. */
hic_status hic_meet_rate(hic_writer *writer, hic_error *error);

#endif
