/* Whether a tile has two colours, and where its detail lies. */
#ifndef HIC_METHODS_BILEVEL_DETAIL_H
#define HIC_METHODS_BILEVEL_DETAIL_H

#include "base/planes.h"

/* Detail is counted as changes of colour along the rows that differ from the one above. */
typedef struct tile_detail {
    hic_window busiest; /* the block with the most */
    uint32_t busiest_count, total_count;
} tile_detail;

/* Returns false at the first row with a third colour. A pixel has at most 8 bytes. */
bool hic_bilevel_find_detail(const hic_planes *planes, tile_detail *detail);

#endif
