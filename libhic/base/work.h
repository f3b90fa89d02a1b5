/* What one thread lends to the code that handles a tile. */
#ifndef HIC_BASE_WORK_H
#define HIC_BASE_WORK_H

#include "base/arena.h"
#include "base/cpu.h"
#include "base/error.h"

typedef struct hic_work {
    hic_arena arena; /* rewound after each tile */
    hic_cpu cpu;
    hic_error error;
} hic_work;

#endif
