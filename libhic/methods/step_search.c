#include "methods/step_search.h"

#include <math.h>

#include "base/sizes.h"

/* A logarithm that is straight between powers of two, and its inverse: exact on every machine. */
static double octaves(double value) {
    int exponent = 0;
    const double fraction = frexp(value, &exponent);
    return exponent + 2 * fraction - 2;
}

static double from_octaves(double count) {
    const double whole = floor(HIC_CLAMP(count, -1000, 1000));
    return ldexp(1 + HIC_CLAMP(count - whole, 0, 1), (int)whole);
}

static double excess(const hic_step_search *search, hic_step_trial trial) {
    return octaves(HIC_MAX(trial.nbytes, 1) / search->goal_nbytes);
}

/* Octaves of bytes saved by an octave of step: as the last two trials show, or by theory. */
static double find_slope(const hic_step_search *search, hic_step_trial trial) {
    if (search->last.step == 0 || search->last.step == trial.step)
        return 1 / (1 + 0.7 * 8 * trial.nbytes / search->sample_count);
    return (excess(search, search->last) - excess(search, trial)) /
           (octaves(trial.step) - octaves(search->last.step));
}

double hic_next_step(hic_step_search *search, hic_step_trial trial) {
    enum { MAX_MOVE = 4 };
    const double slope = find_slope(search, trial);
    const double move = excess(search, trial) / HIC_MAX(slope, 0.02);
    double next = octaves(trial.step) + HIC_CLAMP(move, -MAX_MOVE, MAX_MOVE);
    *(trial.nbytes > search->goal_nbytes ? &search->over : &search->under) = search->last = trial;
    if (search->over.step > 0 && search->under.step > 0) {
        const double low = octaves(search->over.step);
        const double high = octaves(search->under.step);
        if (!(next > low && next < high))
            next = (low + high) / 2;
    }
    return from_octaves(next);
}
