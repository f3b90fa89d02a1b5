/* Opening and reading, with arguments that JavaScript can pass without knowing a struct. */
#include "imports.h"

/* Asks for every range, also after a miss, so that all of them are fetched together. */
static bool read_ranges(void *user, const hic_range *ranges, size_t count) {
    (void)user;
    bool has_all = true;
    for (const hic_range *range = ranges; range < ranges + count; range++)
        has_all &= web_read_range((double)range->offset, range->nbytes, range->data);
    return has_all;
}

static void report_damage(void *user, hic_window lost, const hic_error *cause) {
    (void)user;
    web_report_damage(cause->status, cause->message, lost.x, lost.y, lost.width, lost.height);
}

/* Returns NULL after a failure. */
WEB_EXPORT(open) hic_reader *web_open(const char *name, double file_nbytes) {
    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = name;
    settings.read = read_ranges;
    settings.file_nbytes = (uint64_t)file_nbytes;
    settings.thread_count = 1;
    settings.avoids_huge_pages = true;
    /* Any gap marks the input as slow, so that a window's tiles are asked for at once. */
    settings.merge_gap_nbytes = 1;
    hic_reader *reader = NULL;
    hic_error error;
    if (hic_reader_open(&settings, &reader, &error) != HIC_OK)
        web_report_error(error.status, error.message);
    return reader;
}

WEB_EXPORT(close) void web_close(hic_reader *reader) { hic_reader_close(reader); }

/* The buffers are packed, band after band. `masks` may be NULL. */
WEB_EXPORT(read)
void web_read(hic_reader *reader, uint32_t level, uint32_t x, uint32_t y, uint32_t width,
              uint32_t height, const uint32_t *bands, uint32_t band_count, void *samples,
              void *masks, bool fetches_only) {
    HIC_STRUCT(hic_read_request, request);
    request.level = level;
    request.window = (hic_window){x, y, width, height};
    request.bands = bands;
    request.band_count = band_count;
    request.samples.data = samples;
    request.masks.data = masks;
    request.damage = report_damage;
    request.fetches_only = fetches_only;
    hic_error error;
    if (hic_reader_read(reader, &request, &error) != HIC_OK)
        web_report_error(error.status, error.message);
}
