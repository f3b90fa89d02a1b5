#include "methods/hgi/budget.h"

#include <math.h>

#include "methods/hgi/draft.h"
#include "methods/hgi/estimate.h"
#include "methods/step_search.h"

enum { MAX_DRAFTS = 12, MAX_CORRECTIONS = 5 };

/* A result is good enough from this share of the budget up. */
#define FULL_SHARE 0.99
/* The finest level makes up for a miss within both of these; more would make the error uneven. */
#define CORRECTABLE_SHARE 0.2 /* of its bytes */
#define CORRECTABLE_BITS 0.3  /* for each of its samples */

typedef struct budget_search {
    const hic_source *source;
    double budget_nbytes;
    hic_bytes trial[HIC_SEGMENT_COUNT];
    hic_bytes *best; /* the fullest result that fits, or none */
    hic_work *work;
} budget_search;

static double total_nbytes(const hic_bytes segments[HIC_SEGMENT_COUNT]) {
    return (double)hic_segments_nbytes(segments);
}

static double sample_count(const hic_planes *samples) {
    return (double)samples->width * samples->height * samples->count;
}

static bool is_full(const budget_search *self) {
    return total_nbytes(self->best) >= FULL_SHARE * self->budget_nbytes;
}

static void keep_trial(const budget_search *self) {
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
        self->best[i].nbytes = 0;

        hic_put_bytes(&self->best[i], self->trial[i].data, self->trial[i].nbytes);
    }
}

static hic_status try_draft(budget_search *self, double step, hgi_draft *draft) {
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        self->trial[i].nbytes = 0;
    return hic_hgi_put_draft(self->source, step, draft, self->trial, self->work);
}

static hic_status try_finest(budget_search *self, const hgi_draft *draft, double step) {
    HIC_TRY(hic_hgi_put_finest(draft, step, &self->trial[2]));
    if (hic_segments_failed(self->trial) || hic_segments_failed(self->best))
        return hic_no_memory(&self->work->error);
    const double nbytes = total_nbytes(self->trial);
    if (nbytes <= self->budget_nbytes && nbytes > total_nbytes(self->best))
        keep_trial(self);
    return HIC_OK;
}

static double goal_nbytes(const budget_search *self) {
    return self->budget_nbytes * (1 + FULL_SHARE) / 2;
}

/* Codes the tile with one step, and then the finest level again with the bytes that are left. */
static hic_status try_step(budget_search *self, double step, double *nbytes) {
    const hic_arena_mark mark = hic_arena_here(&self->work->arena);
    hgi_draft draft;
    HIC_TRY(try_draft(self, step, &draft));
    const size_t finest_start = self->trial[2].nbytes;
    const double draft_nbytes = total_nbytes(self->trial);
    HIC_TRY(try_finest(self, &draft, step));
    *nbytes = total_nbytes(self->trial);

    hic_step_search search = {.goal_nbytes = goal_nbytes(self) - draft_nbytes,
                              .sample_count = 0.75 * sample_count(&self->source->samples)};
    const bool is_correctable =
        fabs(*nbytes - goal_nbytes(self)) <
        HIC_MIN(CORRECTABLE_SHARE * search.goal_nbytes, CORRECTABLE_BITS * search.sample_count / 8);
    for (int i = 0; i < MAX_CORRECTIONS && is_correctable && !is_full(self); i++) {
        step = hic_next_step(&search,
                             (hic_step_trial){step, total_nbytes(self->trial) - draft_nbytes});
        self->trial[2].nbytes = finest_start;
        HIC_TRY(try_finest(self, &draft, step));
    }
    hic_arena_rewind(&self->work->arena, mark);
    return HIC_OK;
}

/* With a step of 0 or infinity, which leave nothing to correct. */
static hic_status try_extreme(budget_search *self, double step) {
    const hic_arena_mark mark = hic_arena_here(&self->work->arena);
    hgi_draft draft;
    HIC_TRY(try_draft(self, step, &draft));
    HIC_TRY(try_finest(self, &draft, step));
    hic_arena_rewind(&self->work->arena, mark);
    return HIC_OK;
}

static hic_status search_steps(budget_search *self) {
    const hic_source *source = self->source;
    HIC_TRY(try_extreme(self, 0));
    if (total_nbytes(self->best) > 0)
        return HIC_OK;
    hic_step_search search = {.goal_nbytes = goal_nbytes(self),
                              .sample_count = sample_count(&source->samples)};
    double step = 0;
    HIC_TRY(hic_hgi_estimate_step(&source->samples, source->nodata,
                                  8 * self->budget_nbytes / search.sample_count, &step,
                                  self->work));
    for (int i = 0; i < MAX_DRAFTS && !is_full(self); i++) {
        double nbytes = 0;
        HIC_TRY(try_step(self, step, &nbytes));
        step = hic_next_step(&search, (hic_step_trial){step, nbytes});
    }
    if (total_nbytes(self->best) == 0) {
        HIC_TRY(try_extreme(self, INFINITY));
        keep_trial(self);
    }
    return HIC_OK;
}

hic_status hic_hgi_meet_budget(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                               hic_work *work) {
    budget_search self = {.source = source,
                          .budget_nbytes = (double)source->coding.budget_nbytes,
                          .best = segments,
                          .work = work};
    const hic_status status = search_steps(&self);
    hic_segments_free(self.trial);
    return status;
}
