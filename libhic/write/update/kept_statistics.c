/*
 * The sums are exact, so those of the replaced tiles can be taken out of the file's. A minimum
 * or a maximum cannot: where a replaced tile held one that no new tile reaches, the kept tiles
 * are searched until one of them does. All are counted anew where a replaced tile has no sums.
 */
#include "write/update/kept_statistics.h"

#include <stdlib.h>

#include "read/fetch_tiles.h"

enum { TILES_PER_THREAD = 4 };

typedef struct summing {
    hic_writer *writer;
    const hic_tile_id *ids;
    hic_totals *sums;     /* for each band */
    uint64_t blank_count; /* pixels in the kept tiles that are absent */
    bool has_damage;
} summing;

static hic_status add_to_sums(summing *job, const hic_tile_statistics *statistics, hic_work *work) {
    hic_store *store = job->writer->store;
    if (!statistics)
        return hic_no_memory(&work->error);
    hic_mutex_lock(&store->lock);
    for (uint32_t band = 0; band < store->layout.band_count; band++)
        hic_add_tile_statistics(&job->sums[band], &statistics[band]);
    hic_mutex_unlock(&store->lock);
    return HIC_OK;
}

static hic_status sum_base_tile(void *context, size_t index, hic_work *work) {
    summing *job = context;
    hic_store *store = job->writer->store;
    hic_stored_tile stored;
    hic_tile tile;
    hic_status status = hic_load_stored_tile(store->base, job->ids[index], &stored, work);
    if (status == HIC_OK)
        status = hic_decode_stored_tile(store->base, job->ids[index], stored, &tile, work);
    if (status == HIC_OK)
        return add_to_sums(job, hic_statistics_of_tile(&store->layout, &tile, work), work);
    /* Writing over a damaged tile mends the file, so that must not fail. */
    hic_mutex_lock(&store->lock);
    job->has_damage = true;
    hic_mutex_unlock(&store->lock);
    return hic_is_local_failure(status) ? HIC_OK : status;
}

static hic_status sum_blanks(void *context, size_t index, hic_work *work) {
    (void)index;
    summing *job = context;
    const hic_pixel_layout *layout = &job->writer->store->layout;
    return add_to_sums(
        job, hic_statistics_of_pixel(layout, layout->blank_pixel, job->blank_count, work), work);
}

static uint64_t area_of(const hic_pyramid *pyramid, const hic_bytes *list) {
    uint64_t area = 0;
    for (size_t i = 0; i < hic_tile_id_count(list); i++) {
        const hic_window extent = hic_tile_window(pyramid, hic_tile_ids(list)[i], 0);
        area += (uint64_t)extent.width * extent.height;
    }
    return area;
}

/* For each band, the totals of: */
typedef struct figures {
    hic_totals *before;   /* the whole file as it was */
    hic_totals *replaced; /* the tiles that were written over */
    hic_totals *seen;     /* the new tiles, and the kept ones searched so far */
    bool recounts;        /* whether all kept tiles are searched, so that `seen` is complete */
} figures;

static bool lacks_minimum(const figures *all, uint32_t band) {
    const double minimum = all->before[band].minimum;
    return all->replaced[band].count && all->replaced[band].minimum <= minimum &&
           !(all->seen[band].count && all->seen[band].minimum <= minimum);
}

static bool lacks_maximum(const figures *all, uint32_t band) {
    const double maximum = all->before[band].maximum;
    return all->replaced[band].count && all->replaced[band].maximum >= maximum &&
           !(all->seen[band].count && all->seen[band].maximum >= maximum);
}

static bool must_search(const figures *all, uint32_t band_count) {
    for (uint32_t band = 0; band < band_count; band++)
        if (lacks_minimum(all, band) || lacks_maximum(all, band))
            return true;
    return all->recounts;
}

static hic_status list_kept(hic_store *store, hic_bytes *list, hic_error *error) {
    list->nbytes = 0;
    HIC_TRY(hic_store_list(store, 0, list, error));
    hic_tile_id *ids = (hic_tile_id *)list->data;
    size_t count = 0;
    for (size_t i = 0; i < hic_tile_id_count(list); i++)
        if (!hic_store_record(store, ids[i]).is_claimed)
            ids[count++] = ids[i];
    list->nbytes = count * sizeof *ids;
    return HIC_OK;
}

/* `list` has the tiles that were written, and is used up. */
static hic_status search_kept(summing *job, const figures *all, hic_bytes *list, hic_error *error) {
    hic_writer *writer = job->writer;
    hic_store *store = writer->store;
    const uint64_t written_area = area_of(&store->pyramid, list);
    HIC_TRY(list_kept(store, list, error));
    job->sums = all->seen;
    job->has_damage = false;
    job->blank_count = (uint64_t)store->pyramid.width * store->pyramid.height - written_area -
                       area_of(&store->pyramid, list);
    HIC_TRY(hic_run_tasks(writer, sum_blanks, job, 1, 0, error));
    const size_t step = (size_t)TILES_PER_THREAD * writer->plan.thread_count;
    for (size_t done = 0;
         done < hic_tile_id_count(list) && must_search(all, store->layout.band_count);
         done += step) {
        job->ids = hic_tile_ids(list) + done;
        HIC_TRY(hic_run_tasks(writer, sum_base_tile, job,
                              HIC_MIN(step, hic_tile_id_count(list) - done), 0, error));
    }
    return HIC_OK;
}

static hic_status add_kept(hic_writer *writer, figures *all, hic_bytes *list, hic_error *error) {
    hic_store *store = writer->store;
    const uint32_t band_count = store->layout.band_count;
    HIC_TRY(hic_store_list_claimed(store, 0, list, error));
    summing job = {writer, hic_tile_ids(list), all->replaced, 0, false};
    HIC_TRY(hic_run_tasks(writer, sum_base_tile, &job, hic_tile_id_count(list), 0.1, error));
    /* The tiles that were written and are absent are counted first, and the kept ones below. */
    store->counted_pixels +=
        (uint64_t)store->pyramid.width * store->pyramid.height - area_of(&store->pyramid, list);
    HIC_TRY(hic_count_blanks(writer, store, error));
    hic_cursor stored = store->base->header.totals;
    for (uint32_t band = 0; band < band_count; band++) {
        all->before[band] = hic_get_totals(&stored);
        all->seen[band] = store->totals[band];
        all->recounts |= job.has_damage || all->replaced[band].square_sum.has_overflowed;
    }
    if (must_search(all, band_count))
        HIC_TRY(search_kept(&job, all, list, error));

    for (uint32_t band = 0; band < band_count; band++) {
        hic_totals kept = all->before[band];
        hic_subtract_totals(&kept, &all->replaced[band]);
        kept.minimum = lacks_minimum(all, band) ? all->seen[band].minimum : kept.minimum;
        kept.maximum = lacks_maximum(all, band) ? all->seen[band].maximum : kept.maximum;
        hic_add_totals(&store->totals[band], &kept);
        if (all->recounts)
            store->totals[band] = all->seen[band];
        /* No figures are better than wrong ones. */
        store->totals[band].sum.has_overflowed |=
            job.has_damage || (stored.failed && !all->recounts);
    }
    return HIC_OK;
}

hic_status hic_add_kept_statistics(hic_writer *writer, hic_error *error) {
    const size_t band_count = writer->store->layout.band_count;
    hic_totals *totals = calloc(3 * band_count, sizeof *totals);
    if (!totals)
        return hic_no_memory(error);
    hic_bytes list = {0};
    const hic_status status =
        add_kept(writer, &(figures){totals, totals + band_count, totals + 2 * band_count, false},
                 &list, error);
    hic_bytes_free(&list);
    free(totals);
    return status;
}
