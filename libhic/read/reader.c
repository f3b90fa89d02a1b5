#include "read/reader.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/struct_size.h"
#include "format/limits.h"
#include "format/metadata_chunk.h"
#include "methods/decoder_registry.h"
#include "tile/statistics.h"

static uint64_t or_default(uint64_t given, uint64_t usual) { return given ? given : usual; }

static uint64_t expected_nbytes(const hic_reader *reader) {
    return reader->index.data_offset + reader->header.data_nbytes;
}

static hic_status check_limit(uint64_t found, uint64_t limit, const char *what, hic_error *error) {
    if (found <= limit)
        return HIC_OK;
    return hic_fail(error, HIC_ERROR_LIMIT, "it has %" PRIu64 " %s, and the limit is %" PRIu64,
                    found, what, limit);
}

static hic_status check_limits(const hic_header *header, const hic_reader_settings *limits,
                               hic_error *error) {
    const uint64_t tile_nbytes =
        (header->band_count * hic_sample_nbytes(header->type) + header->mask_count) *
        (uint64_t)HIC_MIN(header->tile_size, header->width) *
        HIC_MIN(header->tile_size, header->height);
    HIC_TRY(check_limit(HIC_MAX(header->width, header->height),
                        or_default(limits->max_side, HIC_MAX_SIDE), "pixels on a side", error));
    HIC_TRY(check_limit(header->band_count, or_default(limits->max_band_count, HIC_MAX_BANDS),
                        "bands", error));
    HIC_TRY(check_limit((uint64_t)header->width * header->height,
                        or_default(limits->max_pixel_count, HIC_DEFAULT_PIXEL_COUNT), "pixels",
                        error));
    return check_limit(tile_nbytes, or_default(limits->max_tile_nbytes, HIC_DEFAULT_TILE_NBYTES),
                       "bytes in a tile", error);
}

static uint64_t metadata_limit(const hic_reader *reader) {
    return or_default(reader->input.settings.max_metadata_nbytes, HIC_DEFAULT_METADATA_NBYTES);
}

static hic_status load_header(hic_reader *reader, hic_error *error) {
    /* Roots and statistics for the most tiers and bands, beside the metadata. */
    enum { OTHER_CHUNKS_NBYTES = 48 << 20 };
    const hic_range *head = &reader->input.head;
    if (!head->nbytes ||
        memcmp(head->data, HIC_SIGNATURE, HIC_MIN(head->nbytes, (size_t)HIC_SIGNATURE_NBYTES)) != 0)
        return hic_fail(error, HIC_ERROR_NOT_HIC, "%s",
                        head->nbytes ? "it lacks the signature" : "it is empty");
    hic_range range = {.nbytes = HIC_PRELUDE_NBYTES};
    if (head->nbytes >= HIC_PRELUDE_NBYTES)
        range.nbytes = HIC_MAX(range.nbytes, hic_header_nbytes(head->data));
    if (range.nbytes > reader->input.settings.file_nbytes)
        return hic_fail(error, HIC_ERROR_TRUNCATED, "it ends inside its header");
    if (range.nbytes > OTHER_CHUNKS_NBYTES)
        HIC_TRY(check_limit(range.nbytes - OTHER_CHUNKS_NBYTES, metadata_limit(reader),
                            "bytes of metadata", error));
    HIC_TRY(
        hic_input_fetch(&reader->input, &(hic_range *){&range}, 1, &reader->header_bytes, error));
    reader->index.pages_offset = range.nbytes;
    HIC_TRY(hic_get_header(hic_cursor_on(range.data, range.nbytes), &reader->header, error));
    return hic_input_identify(&reader->input, range, error);
}

static hic_status load_statistics(hic_reader *reader, hic_error *error) {
    hic_cursor totals = reader->header.totals;
    if (!totals.left)
        return HIC_OK;
    reader->statistics = calloc(reader->header.band_count, sizeof *reader->statistics);
    if (!reader->statistics)
        return hic_no_memory(error);
    for (uint32_t band = 0; band < reader->header.band_count && !totals.failed; band++) {
        const hic_totals band_totals = hic_get_totals(&totals);
        reader->statistics[band] = hic_statistics_of(&band_totals);
    }
    return totals.failed ? hic_damaged(error, "bad stat chunk") : HIC_OK;
}

static void list_methods(hic_reader *reader) {
    for (unsigned id = 0; id < HIC_METHOD_ID_END; id++) {
        const size_t used = strlen(reader->methods);
        if (reader->header.sample_methods >> id & 1)
            (void)snprintf(reader->methods + used, sizeof reader->methods - used, "%s%s",
                           used ? "," : "", hic_method_with_id(id)->name);
    }
    if (!reader->methods[0])
        (void)snprintf(reader->methods, sizeof reader->methods, "CONSTANT");
}

static hic_status load(hic_reader *reader, hic_error *error) {
    const hic_header *header = &reader->header;
    HIC_TRY(load_header(reader, error));
    HIC_TRY(check_limits(header, &reader->input.settings, error));
    HIC_TRY(hic_image_new(header->width, header->height, header->band_count, header->type,
                          &reader->image, error));
    reader->image->mask_count = header->mask_count;
    HIC_TRY(hic_get_metadata(header->metadata, metadata_limit(reader), reader->image, error));
    reader->pyramid = hic_pyramid_of(header->width, header->height, header->tile_size,
                                     header->resampling, header->stores_levels_apart);
    HIC_TRY(hic_pixel_layout_init(&reader->layout, reader->image, &reader->pyramid, 0, error));
    reader->index.pixel_nbytes = reader->layout.pixel_nbytes;
    reader->index.data_offset = reader->index.pages_offset + header->index_nbytes;
    HIC_TRY(hic_index_open(&reader->index, error));
    list_methods(reader);
    return load_statistics(reader, error);
}

static void name_file(const hic_reader *reader, hic_status status, hic_error *error) {
    const char *name = reader->input.settings.path;
    const char *cause = error ? error->message : "";
    if (status == HIC_ERROR_NOT_HIC)
        hic_set_error(error, status, "%s is not a HIC file: %s", name, cause);
    else if (status == HIC_ERROR_TRUNCATED)
        hic_set_error(error, status, "%s is cut short: %s", name, cause);
    else if (status == HIC_ERROR_DAMAGED)
        hic_set_error(error, status, "the header of %s is damaged (%s)", name, cause);
    else if (status == HIC_ERROR_TOO_NEW)
        hic_set_error(error, status, "%s needs a newer reader: it uses %s", name, cause);
    else if (status == HIC_ERROR_LIMIT)
        hic_set_error(error, status, "%s is too large to open: %s", name, cause);
}

void hic_locate_error(const hic_reader *reader, hic_tile_id id, hic_error *error) {
    const hic_reader_settings *file = &reader->input.settings;
    char level[32] = "";
    if (id.tier)
        (void)snprintf(level, sizeof level, " at level %u",
                       id.tier * reader->pyramid.levels_per_tier);
    if (error->status == HIC_ERROR_DAMAGED)
        hic_set_error(error, error->status, "tile %u,%u%s of %s is damaged (%s)", id.column, id.row,
                      level, file->path, error->message);
    else if (error->status == HIC_ERROR_TRUNCATED)
        hic_set_error(error, error->status,
                      "tile %u,%u%s of %s is missing: the file is cut short, at %" PRIu64
                      " of %" PRIu64 " bytes",
                      id.column, id.row, level, file->path, file->file_nbytes,
                      expected_nbytes(reader));
}

hic_status hic_check_bands(const hic_reader *reader, const uint32_t *bands, uint32_t count,
                           hic_error *error) {
    if (!bands != !count)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "bands and band_count must be given together");
    for (uint32_t i = 0; i < count; i++)
        if (bands[i] >= reader->header.band_count)
            return hic_fail(error, HIC_ERROR_ARGUMENT, "%s has no band %u",
                            reader->input.settings.path, bands[i]);
    return HIC_OK;
}

hic_status hic_find_tile(hic_reader *reader, hic_tile_id id, hic_entry *entry, hic_error *error) {
    const hic_status status = hic_index_find(&reader->index, id, entry, error);
    if (status != HIC_OK && error)
        hic_locate_error(reader, id, error);
    return status;
}

hic_status hic_reader_open(const hic_reader_settings *settings, hic_reader **reader,
                           hic_error *error) {
    *reader = NULL;
    hic_reader_settings taken;
    HIC_TRY(hic_take_struct(&taken, sizeof taken, settings, error));
    hic_reader *made = calloc(1, sizeof *made);
    if (!made)
        return hic_no_memory(error);
    made->thread_count = taken.thread_count ? taken.thread_count : hic_cpu_count();
    made->index = (hic_index){.input = &made->input,
                              .header = &made->header,
                              .pyramid = &made->pyramid,
                              .lock = HIC_MUTEX_INIT};
    hic_scratch_pool_init(&made->scratch);
    hic_status status = hic_input_open(&made->input, &taken, error);
    if (status == HIC_OK)
        status = load(made, error);
    if (status == HIC_OK) {
        *reader = made;
    } else {
        name_file(made, status, error);
        hic_reader_close(made);
    }
    return status;
}

void hic_reader_close(hic_reader *reader) {
    if (!reader)
        return;
    hic_scratch_pool_destroy(&reader->scratch);
    hic_index_close(&reader->index);
    hic_pixel_layout_free(&reader->layout);
    hic_image_free(reader->image);
    hic_bytes_free(&reader->header_bytes);
    hic_input_close(&reader->input);
    free(reader->statistics);
    free(reader);
}

hic_status hic_reader_lock(hic_reader *reader, hic_error *error) {
    return hic_input_lock(&reader->input, error);
}

const hic_image *hic_reader_image(const hic_reader *reader) { return reader->image; }

void hic_reader_info(const hic_reader *reader, hic_file_info *info) {
    const hic_file_info ours = {.format_version = HIC_FORMAT_VERSION,
                                .tile_size = reader->pyramid.tile_size,
                                .level_count = reader->pyramid.level_count,
                                .resampling = hic_resampling_names[reader->pyramid.resampling],
                                .methods = reader->methods,
                                .is_lossy = reader->header.largest_error != 0,
                                .largest_error = reader->header.largest_error,
                                .error_bound = reader->header.error_bound,
                                .background_bound = reader->header.background_bound,
                                .header_nbytes = reader->index.data_offset,
                                .expected_nbytes = expected_nbytes(reader),
                                .actual_nbytes = reader->input.settings.file_nbytes,
                                .stores_bands_apart = hic_stores_bands_apart(reader),
                                .checksum_offset = reader->input.header_checksum.offset,
                                .checksum_nbytes = reader->input.header_checksum.nbytes};
    hic_give_struct(info, &ours, sizeof ours);
}

hic_status hic_reader_level(const hic_reader *reader, uint32_t level, hic_level_info *info,
                            hic_error *error) {
    if (level >= reader->pyramid.level_count)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "%s has no level %u: its last is %u",
                        reader->input.settings.path, level, reader->pyramid.level_count - 1);
    const hic_level_info ours = hic_level_of(&reader->pyramid, level);
    hic_give_struct(info, &ours, sizeof ours);
    return HIC_OK;
}

hic_status hic_reader_tile(hic_reader *reader, uint32_t level, uint32_t column, uint32_t row,
                           hic_tile_info *info, hic_error *error) {
    HIC_STRUCT(hic_level_info, grid);
    HIC_TRY(hic_reader_level(reader, level, &grid, error));
    if (column >= grid.tile_columns || row >= grid.tile_rows)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "level %u has no tile %u,%u", level, column,
                        row);
    const hic_pyramid *pyramid = &reader->pyramid;
    const hic_tile_id id = {level / pyramid->levels_per_tier, column, row};
    hic_entry entry;
    HIC_TRY(hic_find_tile(reader, id, &entry, error));
    const hic_method *method = hic_method_with_id(entry.method_id);
    hic_tile_info ours = {.method = entry.kind == HIC_TILE_ABSENT ? "ABSENT"
                                    : method                      ? method->name
                                                                  : "CONSTANT"};
    const unsigned tile_level = level % pyramid->levels_per_tier;
    const bool has_coarser =
        tile_level + 1 < pyramid->levels_per_tier && level + 1 < pyramid->level_count;
    for (unsigned i = has_coarser
                          ? hic_segments_needed(&reader->layout, entry.method_id, tile_level + 1)
                          : 0;
         i < hic_segments_needed(&reader->layout, entry.method_id, tile_level); i++)
        ours.nbytes += entry.segments[i].nbytes;
    hic_give_struct(info, &ours, sizeof ours);
    return HIC_OK;
}

bool hic_reader_statistics(const hic_reader *reader, uint32_t band, hic_statistics *statistics) {
    if (!reader->statistics || band >= reader->header.band_count ||
        !reader->statistics[band].valid_count)
        return false;
    hic_give_struct(statistics, &reader->statistics[band], sizeof *reader->statistics);
    return true;
}
