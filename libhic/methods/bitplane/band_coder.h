/* What BITPLANE's encoder and decoder share: a band's planes and their contexts. */
#ifndef HIC_METHODS_BITPLANE_BAND_CODER_H
#define HIC_METHODS_BITPLANE_BAND_CODER_H

#include "base/planes.h"
#include "base/work.h"
#include "entropy/run_lengths.h"

/* As stored in files. */
typedef enum plane_form { FORM_STORED, FORM_RUNS, FORM_ARITHMETIC } plane_form;

/* Higher planes that spell a larger number share the last context. */
enum { CONTEXT_COUNT = 32 };

typedef struct band_coder {
    uint32_t count;
    uint32_t *differences; /* the decoder fills their planes from the top */
    uint64_t *words;       /* one plane */
} band_coder;

static inline hic_status start_coder(band_coder *coder, const hic_planes *planes, hic_work *work) {
    coder->count = planes->width * planes->height;
    coder->differences = hic_arena_take(&work->arena, coder->count, sizeof *coder->differences);
    coder->words = hic_arena_take(&work->arena, hic_word_count(coder->count), sizeof *coder->words);
    return coder->differences && coder->words ? HIC_OK : hic_no_memory(&work->error);
}

static inline size_t stored_nbytes(const band_coder *coder) {
    return hic_divide_up(coder->count, 8);
}

static inline uint32_t context_of(uint32_t difference, unsigned plane) {
    return HIC_MIN(difference >> (plane + 1), CONTEXT_COUNT - 1);
}

#endif
