#include "write/two_pass/recode.h"

typedef struct recoding {
    hic_writer *writer;
    hic_adjust_params_fn adjust;
    void *context;
    const hic_tile_id *ids;
} recoding;

static hic_status recode_tile(void *context, size_t index, hic_work *work) {
    const recoding *job = context;
    const hic_writer *writer = job->writer;
    const hic_tile_id id = job->ids[index];
    const hic_window extent = hic_tile_window(&writer->plan.pyramid, id, 0);
    hic_tile tile;
    HIC_TRY(hic_store_load(writer->draft, id.tier, 0, extent, &tile, work));

    hic_tile_settings settings = {hic_plain_params(writer, extent),
                                  .verifies = writer->plan.verifies,
                                  .keeps_share = writer->plan.rate_is_per_tile};
    if (job->adjust)
        HIC_TRY(job->adjust(job->context, id, &tile, &settings.params, work));
    tile.masks.count = writer->image->mask_count;
    return hic_encode_into_store(writer->store, id, &tile, &settings, work);
}

hic_status hic_recode(hic_writer *writer, hic_adjust_params_fn adjust, void *context, double share,
                      hic_error *error) {
    hic_store_free(writer->store);
    HIC_TRY(hic_store_new(writer->image, &writer->plan.pyramid, 0, writer->spool_directory,
                          &writer->store, error));
    hic_bytes ids = {0};
    hic_status status = hic_store_list_all(writer->draft, &ids, error);
    recoding job = {writer, adjust, context, hic_tile_ids(&ids)};
    if (status == HIC_OK)
        status = hic_run_tasks(writer, recode_tile, &job, hic_tile_id_count(&ids), share, error);
    hic_bytes_free(&ids);
    return status;
}
