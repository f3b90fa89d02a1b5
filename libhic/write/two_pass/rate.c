/*
 * One quantiser step serves every tile, which spreads the error evenly. It is found
 * on a few tiles first, and then corrected on the whole file.
 */
#include "write/two_pass/rate.h"

#include <math.h>

#include "methods/encoder_registry.h"
#include "methods/step_search.h"
#include "write/assemble.h"
#include "write/two_pass/recode.h"

enum { MAX_PROBES = 32, MAX_PROBE_ROUNDS = 10, MAX_RECODINGS = 12 };

/* A file is good enough from this share of the budget up. The search aims halfway to all of it. */
#define FULL_SHARE 0.993

typedef struct rate_search {
    hic_writer *writer;
    double sample_count, budget_nbytes, goal_nbytes;
    double step;

    /* Tiles that stand for all: the others are taken to shrink as these do. */
    hic_tile_id probes[MAX_PROBES];
    double probe_results[MAX_PROBES];
    size_t probe_count;
    double probe_weight;    /* the draft's bytes in all tiles over those in the probes */
    double overhead_nbytes; /* header and index */

    hic_store *best; /* the fullest that fits */
    double best_nbytes;
} rate_search;

static double draft_nbytes(const hic_writer *writer, hic_tile_id id) {
    const hic_record record = hic_store_record(writer->draft, id);
    return (double)record.nbytes[0] + record.nbytes[1] + record.nbytes[2];
}

static void spread_probes(rate_search *search, const hic_tile_id *ids, size_t count,
                          double file_nbytes) {
    size_t coded_count = 0;
    for (size_t i = 0; i < count; i++)
        coded_count += hic_store_record(search->writer->draft, ids[i]).kind == HIC_TILE_CODED;
    double all_nbytes = 0;
    double probed_nbytes = 0;
    for (size_t i = 0, seen = 0; i < count; i++) {
        if (hic_store_record(search->writer->draft, ids[i]).kind != HIC_TILE_CODED)
            continue;
        all_nbytes += draft_nbytes(search->writer, ids[i]);
        if (seen++ * MAX_PROBES >= search->probe_count * coded_count) {
            search->probes[search->probe_count++] = ids[i];
            probed_nbytes += draft_nbytes(search->writer, ids[i]);
        }
    }
    search->probe_weight = all_nbytes / HIC_MAX(probed_nbytes, 1);
    search->overhead_nbytes = file_nbytes - all_nbytes;
}

static hic_status choose_probes(rate_search *search, double file_nbytes, hic_error *error) {
    hic_bytes ids = {0};
    const hic_status status = hic_store_list_all(search->writer->draft, &ids, error);
    if (status == HIC_OK)
        spread_probes(search, hic_tile_ids(&ids), hic_tile_id_count(&ids), file_nbytes);
    hic_bytes_free(&ids);
    return status;
}

static hic_status load_probe(const rate_search *search, size_t index, hic_tile *tile,
                             hic_work *work) {
    const hic_tile_id id = search->probes[index];
    const hic_window extent = hic_tile_window(&search->writer->plan.pyramid, id, 0);
    return hic_store_load(search->writer->draft, id.tier, 0, extent, tile, work);
}

static hic_status estimate_probe(void *context, size_t index, hic_work *work) {
    rate_search *search = context;
    hic_tile tile;
    HIC_TRY(load_probe(search, index, &tile, work));
    return hic_bounded_encoder()->estimate_step(&tile.samples, search->writer->draft->layout.nodata,
                                                search->writer->plan.rate,
                                                &search->probe_results[index], work);
}

static hic_status measure_probe(void *context, size_t index, hic_work *work) {
    rate_search *search = context;
    hic_tile tile;
    HIC_TRY(load_probe(search, index, &tile, work));
    hic_encode_params params = hic_plain_params(
        search->writer, (hic_window){0, 0, tile.samples.width, tile.samples.height});
    params.coding.step = search->step;
    hic_coded_tile coded = {0};
    const hic_status status =
        hic_encode_tile(&search->writer->draft->layout, &tile, &params, &coded, work);
    search->probe_results[index] = (double)hic_segments_nbytes(coded.segments);
    hic_segments_free(coded.segments);
    return status;
}

static hic_status sum_over_probes(rate_search *search, hic_task_fn task, double *sum,
                                  hic_error *error) {
    HIC_TRY(hic_run_tasks(search->writer, task, search, search->probe_count, 0.05, error));
    *sum = 0;
    for (size_t i = 0; i < search->probe_count; i++)
        *sum += search->probe_results[i];
    return HIC_OK;
}

static hic_status find_first_step(rate_search *search, hic_error *error) {
    double sum = 0;
    HIC_TRY(sum_over_probes(search, estimate_probe, &sum, error));
    search->step = sum / (double)search->probe_count;
    hic_step_search steps = {.goal_nbytes = search->goal_nbytes,
                             .sample_count = search->sample_count};
    for (int round = 0; round < MAX_PROBE_ROUNDS; round++) {
        HIC_TRY(sum_over_probes(search, measure_probe, &sum, error));
        const double nbytes = search->overhead_nbytes + search->probe_weight * sum;
        if (fabs(nbytes - search->goal_nbytes) < search->budget_nbytes - search->goal_nbytes)
            break;
        search->step = hic_next_step(&steps, (hic_step_trial){search->step, nbytes});
    }
    return HIC_OK;
}

static hic_status set_step(void *context, hic_tile_id id, const hic_tile *tile,
                           hic_encode_params *params, hic_work *work) {
    (void)id;
    (void)tile;
    (void)work;
    params->coding.step = ((const rate_search *)context)->step;
    return HIC_OK;
}

static hic_status try_step(rate_search *search, double *nbytes, hic_error *error) {
    hic_writer *writer = search->writer;
    uint64_t file_nbytes = 0;
    HIC_TRY(hic_recode(writer, set_step, search, 0.5, error));
    HIC_TRY(hic_file_nbytes(writer, writer->store, &file_nbytes, error));
    *nbytes = (double)file_nbytes;
    if (*nbytes <= search->budget_nbytes && *nbytes > search->best_nbytes) {
        hic_store_free(search->best);
        search->best = writer->store;
        search->best_nbytes = *nbytes;
        writer->store = NULL;
    }
    return HIC_OK;
}

static hic_status refuse_rate(const rate_search *search, double least_nbytes, hic_error *error) {
    return hic_fail(error, HIC_ERROR_OPTION,
                    "RATE is too low: it allows %.0f bytes, but the header, the index and what "
                    "must stay exact take %.0f",
                    floor(search->budget_nbytes), least_nbytes);
}

static hic_status search_steps(rate_search *search, double nbytes, hic_error *error) {
    HIC_TRY(choose_probes(search, nbytes, error));
    if (search->probe_count == 0)
        return refuse_rate(search, nbytes, error);
    HIC_TRY(find_first_step(search, error));
    hic_step_search steps = {.goal_nbytes = search->goal_nbytes,
                             .sample_count = search->sample_count};
    for (int round = 0; round < MAX_RECODINGS; round++) {
        const double last_nbytes = nbytes;
        HIC_TRY(try_step(search, &nbytes, error));
        const bool is_stuck = nbytes == last_nbytes && round > 0;
        if (search->best_nbytes >= FULL_SHARE * search->budget_nbytes || is_stuck)
            break;
        search->step = hic_next_step(&steps, (hic_step_trial){search->step, nbytes});
    }
    if (!search->best) {
        search->step = INFINITY;
        HIC_TRY(try_step(search, &nbytes, error));
    }
    return search->best ? HIC_OK : refuse_rate(search, nbytes, error);
}

hic_status hic_meet_rate(hic_writer *writer, hic_error *error) {
    const hic_image *image = writer->image;
    rate_search search = {.writer = writer,
                          .sample_count = (double)image->width * image->height * image->band_count};
    search.budget_nbytes = writer->plan.rate * search.sample_count / 8;
    search.goal_nbytes = search.budget_nbytes * (1 + FULL_SHARE) / 2;
    uint64_t nbytes = 0;
    HIC_TRY(hic_file_nbytes(writer, writer->draft, &nbytes, error));
    if ((double)nbytes <= search.budget_nbytes) {
        writer->store = writer->draft;
        writer->draft = NULL;
        return HIC_OK;
    }
    const hic_status status = search_steps(&search, (double)nbytes, error);
    hic_store_free(writer->store);
    writer->store = search.best;
    return status;
}
