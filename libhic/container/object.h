/* Coding a whole image as object and background. */
#ifndef HIC_CONTAINER_OBJECT_H
#define HIC_CONTAINER_OBJECT_H

#include "container/writer.h"

/* Makes writer->store from writer->draft. */
hic_status hic_code_object(hic_writer *writer, hic_error *error);

#endif
