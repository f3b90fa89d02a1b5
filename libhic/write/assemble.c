#include "write/assemble.h"

#include <string.h>

#include "format/checksum.h"
#include "format/header.h"
#include "write/index_writer.h"

/* All that comes before the first segment. */
typedef struct file_front {
    hic_bytes header, totals;
    hic_built_index index;
} file_front;

static void free_front(file_front *front) {
    hic_bytes_free(&front->header);
    hic_bytes_free(&front->totals);
    hic_bytes_free(&front->index.roots);
    hic_bytes_free(&front->index.pages);
}

static hic_cursor cursor_over(const hic_bytes *bytes) {
    return hic_cursor_on(bytes->data, bytes->nbytes);
}

static uint64_t file_nbytes_of(const file_front *front) {
    return front->header.nbytes + front->index.pages.nbytes + front->index.data_nbytes;
}

/* Appends the digest of each coded tile. */
static hic_status list_digests(hic_store *store, hic_bytes *digests, hic_error *error) {
    hic_bytes list = {0};
    const hic_status status = hic_store_list_all(store, &list, error);
    for (size_t i = 0; i < hic_tile_id_count(&list); i++) {
        const hic_record record = hic_store_record(store, hic_tile_ids(&list)[i]);
        if (record.kind == HIC_TILE_CODED)
            hic_put_u32(digests, record.digest);
    }
    hic_bytes_free(&list);
    return status;
}

/* Writes the header again, so that its checksum tells this file from any other. */
static hic_status add_digest(hic_store *store, hic_header header, file_front *front,
                             hic_error *error) {
    hic_bytes content = {0};
    hic_put_bytes(&content, front->index.pages.data, front->index.pages.nbytes);
    hic_status status = list_digests(store, &content, error);
    hic_put_checksum(&content);
    if (status == HIC_OK && content.failed)
        status = hic_no_memory(error);
    if (status == HIC_OK) {
        header.digest =
            hic_cursor_on(content.data + content.nbytes - HIC_CHECKSUM_NBYTES, HIC_CHECKSUM_NBYTES);
        front->header.nbytes = 0;
        hic_put_header(&front->header, &header);
    }
    hic_bytes_free(&content);
    return status;
}

static hic_status build_front(hic_writer *writer, hic_store *store, file_front *front,
                              hic_error *error) {
    const hic_image *image = writer->image;
    HIC_TRY(hic_count_blanks(writer, store, error));
    HIC_TRY(hic_build_index(store, &front->index, error));
    for (uint32_t band = 0; band < image->band_count; band++)
        hic_put_totals(&front->totals, &store->totals[band]);
    const hic_header header = {.width = image->width,
                               .height = image->height,
                               .band_count = image->band_count,
                               .mask_count = image->mask_count,
                               .tile_size = store->pyramid.tile_size,
                               .type = image->type,
                               .resampling = store->pyramid.resampling,
                               .stores_levels_apart = hic_stores_levels_apart(&store->pyramid),
                               .used_methods = store->used_methods,
                               .sample_methods = store->sample_methods,
                               .metadata = cursor_over(&writer->metadata),
                               .index_nbytes = front->index.pages.nbytes,
                               .data_nbytes = front->index.data_nbytes,
                               .roots = cursor_over(&front->index.roots),
                               .options = cursor_over(&writer->recorded_options),
                               .totals = cursor_over(&front->totals),
                               .largest_error = store->largest_error,
                               .error_bound = writer->error_bound,
                               .background_bound = writer->background_bound};
    hic_put_header(&front->header, &header);
    /* A smaller file is read in one piece. */
    if (file_nbytes_of(front) > HIC_HEAD_NBYTES)
        HIC_TRY(add_digest(store, header, front, error));
    return front->header.failed || front->totals.failed ? hic_no_memory(error) : HIC_OK;
}

hic_status hic_file_nbytes(hic_writer *writer, hic_store *store, uint64_t *nbytes,
                           hic_error *error) {
    file_front front = {0};
    const hic_status status = build_front(writer, store, &front, error);
    *nbytes = file_nbytes_of(&front);
    free_front(&front);
    return status;
}

static hic_status write_bytes(hic_output *output, const hic_bytes *bytes, hic_error *error) {
    uint8_t *room = NULL;
    HIC_TRY(hic_output_take(output, bytes->nbytes, &room, error));
    if (bytes->nbytes)
        memcpy(room, bytes->data, bytes->nbytes);
    return HIC_OK;
}

typedef struct data_progress {
    double start;
    uint64_t done_nbytes, all_nbytes;
} data_progress;

static hic_status write_segment(hic_writer *writer, hic_tile_id id, int segment,
                                data_progress *progress, hic_error *error) {
    const hic_record record = hic_store_record(writer->store, id);
    const size_t nbytes = record.nbytes[segment];
    if (record.kind != HIC_TILE_CODED || !nbytes)
        return HIC_OK;
    uint8_t *room = NULL;
    HIC_TRY(hic_output_take(&writer->output, nbytes, &room, error));
    HIC_TRY(hic_store_read_segment(writer->store, id, segment, room, error));
    const double done = (double)progress->done_nbytes / (double)progress->all_nbytes;
    progress->done_nbytes += nbytes;
    return hic_report(writer, progress->start + (1 - progress->start) * done, error);
}

static hic_status write_tier(hic_writer *writer, uint32_t tier, data_progress *progress,
                             hic_error *error) {
    hic_bytes list = {0};
    hic_status status = hic_store_list(writer->store, tier, &list, error);
    const hic_tile_id *ids = hic_tile_ids(&list);
    for (int segment = 0; segment < HIC_SEGMENT_COUNT; segment++)
        for (size_t i = 0; i < hic_tile_id_count(&list) && status == HIC_OK; i++)
            status = write_segment(writer, ids[i], segment, progress, error);
    hic_bytes_free(&list);
    return status;
}

static hic_status write_file(hic_writer *writer, file_front *front, hic_error *error) {
    HIC_TRY(build_front(writer, writer->store, front, error));
    HIC_TRY(write_bytes(&writer->output, &front->header, error));
    HIC_TRY(write_bytes(&writer->output, &front->index.pages, error));
    data_progress progress = {writer->progress, 0, front->index.data_nbytes};
    for (uint32_t tier = writer->plan.pyramid.tier_count; tier-- > 0;)
        HIC_TRY(write_tier(writer, tier, &progress, error));
    return HIC_OK;
}

hic_status hic_assemble(hic_writer *writer, hic_error *error) {
    file_front front = {0};
    const hic_status status = write_file(writer, &front, error);
    free_front(&front);
    return status;
}
