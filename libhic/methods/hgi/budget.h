/* Coding one tile in a given number of bytes, after Gashnikov, Glumov and Sergeev (2004). */
#ifndef HIC_METHODS_HGI_BUDGET_H
#define HIC_METHODS_HGI_BUDGET_H

#include "methods/encoder.h"

/*
 * Codes without loss if that fits the source's budget. Where not even one value
 * for each band fits, that is still what is written.
 */
hic_status hic_hgi_meet_budget(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                               hic_work *work);

#endif
