/* Coding a whole image as object and background. */
#ifndef HIC_WRITE_TWO_PASS_OBJECT_H
#define HIC_WRITE_TWO_PASS_OBJECT_H

#include "write/state.h"

/* Makes writer->store from writer->draft. */
hic_status hic_code_object(hic_writer *writer, hic_error *error);

#endif
