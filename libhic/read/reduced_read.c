/* Reading a window at any smaller size, as means by area, a few tiles at a time. */
#include "base/struct_size.h"
#include "read/reader.h"
#include "tile/validity.h"

#include <math.h>
#include <stdlib.h>

/* Enough for several threads to decode at once, and little enough to stay in the cache. */
enum { PIECE_NBYTES = 4 << 20, PALETTE_CHANNELS = 3 };

/* Red, green and blue, each multiplied by the fourth, which is the opacity from 0 to 1. */
typedef struct weighted_colour {
    float parts[PALETTE_CHANNELS + 1];
} weighted_colour;

/* One side of the request: `count` results share `length` pixels of the full size. */
typedef struct axis {
    uint32_t start, length, count;
} axis;

/* Neighbouring tiles of one row; or one pixel that stands for a whole constant tile. */
typedef struct piece {
    hic_tile pixels;
    double left, top, pixel_width, pixel_height; /* in pixels of the full size */
} piece;

/* The pixels of a piece that one result covers along an axis. Only the outer two may be cut. */
typedef struct footprint {
    uint32_t first, last;
    double first_share, last_share; /* the last is 0 where it is the first */
} footprint;

typedef struct reduction {
    hic_reader *reader;
    hic_reduce_request request;
    axis across, down;
    uint32_t level, channel_count;
    weighted_colour *palette; /* for every value of the first band; or NULL */
    uint32_t alpha_band;      /* the band count where there is none */
    double opaque;
    bool is_premultiplied;
    /* From `first_row` on, for each row: the sums of each channel, then the weights of each. */
    double *totals;
    uint32_t first_row;
    hic_arena arena;
} reduction;

/* Sums down the columns of a piece, for one band and one row of results. */
typedef struct column_sums {
    double *sums, *weights;
    double common_weight; /* of the rows that were valid and opaque throughout */
    weighted_colour *colours;
    double *row_values, *row_weights;
    uint8_t *row_shown;
} column_sums;

static uint32_t band_at(const reduction *job, uint32_t slot) {
    return job->request.bands ? job->request.bands[slot] : slot;
}

static double *totals_of(const reduction *job, uint32_t row) {
    return job->totals +
           (size_t)(row - job->first_row) * 2 * job->channel_count * job->across.count;
}

/* ---- Geometry ---- */

static double edge_of(axis side, uint32_t result) {
    return side.start + (double)((uint64_t)result * side.length) / side.count;
}

/* The result that has this position inside it or at its start; `count` past the end. */
static uint32_t result_at(axis side, double position) {
    const double offset = HIC_CLAMP(position - side.start, 0, side.length);
    return (uint32_t)((uint64_t)offset * side.count / side.length);
}

/* Returns false where the result misses the `count` pixels that begin at `start`. */
static bool find_footprint(axis side, uint32_t result, double start, double step, uint32_t count,
                           footprint *found) {
    const double low = fmax((edge_of(side, result) - start) / step, 0);
    const double high = fmin((edge_of(side, result + 1) - start) / step, count);
    if (result >= side.count || high <= low)
        return false;
    *found = (footprint){(uint32_t)low, (uint32_t)ceil(high) - 1, 0, 0};
    found->first_share = fmin(high, found->first + 1.0) - low;
    found->last_share = found->last > found->first ? high - found->last : 0;
    return true;
}

/* ---- Down the columns ---- */

/* Fills `row_weights`, unless all of them would be 1. */
static bool weigh_row(const reduction *job, const hic_tile *pixels, uint32_t band, uint32_t y,
                      column_sums *columns) {
    const hic_pixel_layout *layout = &job->reader->layout;
    const uint32_t width = pixels->samples.width;
    double *weights = columns->row_weights;
    const bool hides_some = hic_mark_shown(layout, pixels, band, y, columns->row_shown) &&
                            memchr(columns->row_shown, 0, width);
    bool is_translucent = job->alpha_band < layout->band_count && band != job->alpha_band;
    if (is_translucent) {
        const uint8_t *alpha = hic_row(&pixels->samples, job->alpha_band, y);
        const size_t nbytes = hic_sample_nbytes(layout->type);
        const bool is_even = memcmp(alpha, alpha + nbytes, (width - 1) * nbytes) == 0;
        const hic_sample_type type = hic_component_type(layout->type);
        hic_samples_to_reals(type, alpha, 1 + (type != layout->type), is_even ? 1 : width, weights);
        is_translucent = !is_even || weights[0] != job->opaque;
        for (uint32_t x = width; is_translucent && x-- > 0;) {
            const double share = weights[is_even ? 0 : x] / job->opaque;
            weights[x] = share > 1 ? 1 : share > 0 ? share : 0;
        }
    }
    for (uint32_t x = 0; hides_some && x < width; x++)
        weights[x] = columns->row_shown[x] ? (is_translucent ? weights[x] : 1) : 0;
    return hides_some || is_translucent;
}

static void add_colours(const reduction *job, const hic_planes *planes, const void *row,
                        const double *weights, double share, weighted_colour *restrict sums) {
    const weighted_colour *palette = job->palette;
    for (uint32_t x = 0; x < planes->width; x++) {
        const weighted_colour colour =
            palette[planes->type == HIC_UINT8 ? ((const uint8_t *)row)[x]
                                              : ((const uint16_t *)row)[x]];
        const float weight = (float)(weights ? weights[x] * share : share);
        for (size_t i = 0; i <= PALETTE_CHANNELS; i++)
            sums[x].parts[i] += weight * colour.parts[i];
    }
}

static void add_values(const reduction *job, const hic_planes *planes, const void *row,
                       const double *weights, double share, column_sums *columns) {
    double *restrict sums = columns->sums, *restrict values = columns->row_values;
    const hic_sample_type type = hic_component_type(planes->type);
    const uint32_t width = planes->width;
    if (!weights && type == HIC_UINT8) {
        for (uint32_t x = 0; x < width; x++)
            sums[x] += share * ((const uint8_t *)row)[x];
        columns->common_weight += share;
        return;
    }
    hic_samples_to_reals(type, row, 1 + (type != planes->type), width, values);
    for (uint32_t x = 0; x < width; x++) {
        const double weight = weights ? share * weights[x] : share;
        if (weight > 0 && isfinite(values[x])) {
            sums[x] += (job->is_premultiplied ? share : weight) * values[x];
            columns->weights[x] += weight;
        }
    }
}

static void sum_columns(const reduction *job, const hic_tile *pixels, uint32_t slot, footprint rows,
                        column_sums *columns) {
    const hic_planes *planes = &pixels->samples;
    const uint32_t band = band_at(job, slot);
    const bool has_colours = slot == 0 && job->palette;
    memset(columns->sums, 0, planes->width * sizeof *columns->sums);
    memset(columns->weights, 0, planes->width * sizeof *columns->weights);
    memset(columns->colours, 0, has_colours ? planes->width * sizeof *columns->colours : 0);
    columns->common_weight = 0;
    for (uint32_t y = rows.first; y <= rows.last; y++) {
        const double share = y == rows.first  ? rows.first_share
                             : y == rows.last ? rows.last_share
                                              : 1;
        const double *weights =
            weigh_row(job, pixels, band, y, columns) ? columns->row_weights : NULL;
        if (has_colours)
            add_colours(job, planes, hic_row(planes, band, y), weights, share, columns->colours);
        else
            add_values(job, planes, hic_row(planes, band, y), weights, share, columns);
    }
}

/* ---- Along the rows ---- */

static double sum_over(const double *values, footprint part) {
    double sum = part.first_share * values[part.first] + part.last_share * values[part.last];
    for (uint32_t x = part.first + 1; x < part.last; x++)
        sum += values[x];
    return sum;
}

static double extent_of(footprint part) {
    return part.first_share + part.last_share +
           (part.last > part.first ? part.last - part.first - 1 : 0);
}

/* `totals` points at the first of the `count` results, in the sums of the band's first channel. */
static void add_to_results(const reduction *job, const column_sums *columns, bool has_colours,
                           const footprint *parts, size_t count, double pixel_area,
                           double *totals) {
    const size_t width = job->across.count;
    double *weights = totals + job->channel_count * width;
    for (size_t i = 0; i < count && !has_colours; i++) {
        totals[i] += pixel_area * sum_over(columns->sums, parts[i]);
        weights[i] += pixel_area * (sum_over(columns->weights, parts[i]) +
                                    columns->common_weight * extent_of(parts[i]));
    }
    for (size_t i = 0; i < count && has_colours; i++) {
        const footprint part = parts[i];
        double sums[PALETTE_CHANNELS + 1] = {0};
        for (uint32_t x = part.first; x <= part.last; x++) {
            const double share = x == part.first  ? part.first_share
                                 : x == part.last ? part.last_share
                                                  : 1;
            for (size_t channel = 0; channel <= PALETTE_CHANNELS; channel++)
                sums[channel] += share * columns->colours[x].parts[channel];
        }
        for (size_t channel = 0; channel < PALETTE_CHANNELS; channel++) {
            totals[channel * width + i] += pixel_area * sums[channel];
            weights[channel * width + i] += pixel_area * sums[PALETTE_CHANNELS];
        }
    }
}

static hic_status add_piece(reduction *job, const piece *source, hic_error *error) {
    const uint32_t width = source->pixels.samples.width, height = source->pixels.samples.height;
    const uint32_t first = result_at(job->across, source->left);
    const size_t most = result_at(job->across, source->left + width * source->pixel_width) - first;
    footprint *parts = hic_arena_take(&job->arena, most + 1, sizeof *parts), rows;
    double *reals = hic_arena_take(&job->arena, width, 4 * sizeof *reals);
    column_sums columns = {.colours = hic_arena_take(&job->arena, width, sizeof(weighted_colour)),
                           .row_shown = hic_arena_take(&job->arena, width + HIC_ROW_SLACK, 1)};
    if (!parts || !reals || !columns.colours || !columns.row_shown)
        return hic_no_memory(error);
    columns.sums = reals;
    columns.weights = columns.sums + width;
    columns.row_values = columns.weights + width;
    columns.row_weights = columns.row_values + width;
    size_t count = 0;
    while (count <= most && find_footprint(job->across, first + (uint32_t)count, source->left,
                                           source->pixel_width, width, &parts[count]))
        count++;
    const uint32_t extra_channels = job->channel_count - job->request.band_count;
    for (uint32_t row = job->first_row;
         find_footprint(job->down, row, source->top, source->pixel_height, height, &rows); row++)
        for (uint32_t slot = 0; slot < job->request.band_count; slot++) {
            const size_t channel = slot ? slot + extra_channels : 0;
            sum_columns(job, &source->pixels, slot, rows, &columns);
            add_to_results(job, &columns, slot == 0 && job->palette, parts, count,
                           source->pixel_width * source->pixel_height,
                           totals_of(job, row) + channel * job->across.count + first);
        }
    return HIC_OK;
}

/* ---- Tiles ---- */

/* Planes that are evenly spaced, as those of a buffer must be. */
static bool new_buffer(hic_planes *planes, hic_window size, uint32_t count, hic_sample_type type,
                       hic_buffer *buffer, hic_arena *arena) {
    const size_t row_stride = hic_round_up(size.width * hic_sample_nbytes(type), 32);
    const size_t band_stride = row_stride * size.height + HIC_ROW_SLACK;
    *planes = (hic_planes){size.width, size.height, count, type, NULL, row_stride};
    if (count == 0)
        return true;
    uint8_t *data = hic_arena_take(arena, count, band_stride);
    planes->data = hic_arena_take(arena, count, sizeof *planes->data);
    if (!data || !planes->data)
        return false;
    for (uint32_t plane = 0; plane < count; plane++)
        planes->data[plane] = data + plane * band_stride;
    *buffer = (hic_buffer){data, 0, (ptrdiff_t)row_stride, (ptrdiff_t)band_stride};
    return true;
}

/* `window` counts in the level's pixels. */
static hic_status reduce_window(reduction *job, hic_window window, bool is_constant,
                                hic_error *error) {
    const double step = ldexp(1, (int)job->level);
    piece source = {.left = step * window.x,
                    .top = step * window.y,
                    .pixel_width = is_constant ? step * window.width : step,
                    .pixel_height = is_constant ? step * window.height : step};
    HIC_STRUCT(hic_read_request, request);
    request.level = job->level;
    request.window = is_constant ? (hic_window){window.x, window.y, 1, 1} : window;
    const hic_arena_mark mark = hic_arena_here(&job->arena);
    const hic_pixel_layout *layout = &job->reader->layout;
    if (!new_buffer(&source.pixels.samples, request.window, layout->band_count, layout->type,
                    &request.samples, &job->arena) ||
        !new_buffer(&source.pixels.masks, request.window, layout->mask_count, HIC_UINT8,
                    &request.masks, &job->arena))
        return hic_no_memory(error);
    HIC_TRY(hic_reader_read(job->reader, &request, error));
    HIC_TRY(add_piece(job, &source, error));
    hic_arena_rewind(&job->arena, mark);
    return HIC_OK;
}

/* A damaged index is left for the read to report. */
static bool is_constant_tile(const reduction *job, uint32_t column, uint32_t row) {
    const hic_tile_id id = {job->level / job->reader->pyramid.levels_per_tier, column, row};
    hic_entry entry;
    return hic_find_tile(job->reader, id, &entry, NULL) == HIC_OK && entry.kind != HIC_TILE_CODED;
}

static hic_status reduce_tile_row(reduction *job, hic_window strip, uint32_t span,
                                  hic_error *error) {
    const hic_window tiles = hic_tiles_under(strip, span);
    const size_t tile_nbytes = hic_multiply((size_t)span * span, job->reader->layout.pixel_nbytes);
    const uint32_t end = tiles.x + tiles.width, longest = PIECE_NBYTES / tile_nbytes;
    for (uint32_t column = tiles.x, count; column < end; column += count) {
        const bool is_constant = is_constant_tile(job, column, tiles.y);
        for (count = 1; !is_constant && count < longest && column + count < end &&
                        !is_constant_tile(job, column + count, tiles.y);)
            count++;
        const hic_window run = {column * span, strip.y, count * span, strip.height};
        HIC_TRY(reduce_window(job, hic_overlap(run, strip), is_constant, error));
    }
    return HIC_OK;
}

/* Hands over the rows before `end`, and moves the one that is begun to the front. */
static hic_status finish_rows(reduction *job, uint32_t end, hic_error *error) {
    const size_t count = (size_t)job->channel_count * job->across.count;
    const double area =
        (double)job->across.length / job->across.count * job->down.length / job->down.count;
    for (uint32_t row = job->first_row; row < end; row++) {
        double *means = totals_of(job, row), *coverage = means + count;
        for (size_t i = 0; i < count; i++) {
            means[i] = coverage[i] > 0 ? means[i] / coverage[i] : NAN;
            coverage[i] = HIC_MIN(coverage[i] / area, 1);
        }
        if (!job->request.row(job->request.user, row, means, coverage))
            return hic_cancelled(error);
    }
    const size_t row_nbytes = 2 * count * sizeof *job->totals;
    memmove(job->totals, totals_of(job, end), row_nbytes);
    memset(job->totals + 2 * count, 0, (end - job->first_row) * row_nbytes);
    job->first_row = end;
    return HIC_OK;
}

static hic_status reduce(reduction *job, hic_error *error) {
    const hic_window full = job->request.window;
    const uint32_t level = job->level, span = hic_level_of(&job->reader->pyramid, level).tile_span;
    const uint32_t left = full.x >> level, right = hic_level_side(full.x + full.width, level);
    const uint32_t bottom = hic_level_side(full.y + full.height, level);
    const double strip_height = ldexp(span, (int)level);
    const size_t row_count = result_at(job->down, full.y + strip_height) + (size_t)2;
    job->totals = hic_arena_take_zeroed(
        &job->arena, hic_multiply(row_count, (size_t)job->channel_count * job->across.count),
        2 * sizeof *job->totals);
    if (!job->totals)
        return hic_no_memory(error);
    for (uint32_t y = full.y >> level, next; y < bottom; y = next) {
        next = HIC_MIN(y - y % span + span, bottom);
        HIC_TRY(reduce_tile_row(job, (hic_window){left, y, right - left, next - y}, span, error));
        HIC_TRY(finish_rows(job, result_at(job->down, ldexp(next, (int)level)), error));
    }
    return HIC_OK;
}

/* ---- The request ---- */

static double bits_of(const hic_image *image, uint32_t band) {
    const double all = 8.0 * (double)hic_sample_nbytes(image->type);
    const double bits = hic_image_number(image, band, HIC_DOMAIN, HIC_KEY_BITS, all);
    return bits >= 1 && bits < all ? floor(bits) : all;
}

static bool is_picture_type(hic_sample_type type) {
    return type == HIC_UINT8 || type == HIC_UINT16;
}

static hic_status load_palette(reduction *job, hic_error *error) {
    const hic_image *image = job->reader->image;
    if (job->request.ignores_palette || !is_picture_type(image->type) ||
        !hic_image_palette(image, band_at(job, 0), NULL, 0))
        return HIC_OK;
    const size_t capacity = (size_t)1 << 8 * hic_sample_nbytes(image->type);
    hic_colour *colours = hic_arena_take(&job->arena, capacity, sizeof *colours);
    job->palette = hic_arena_take(&job->arena, capacity, sizeof *job->palette);
    if (!colours || !job->palette)
        return hic_no_memory(error);
    const size_t count = hic_image_palette(image, band_at(job, 0), colours, capacity);
    for (size_t i = 0; i < capacity; i++) {
        const hic_colour colour = i < count ? colours[i] : (hic_colour){.alpha = UINT16_MAX};
        const float opacity = (float)colour.alpha / UINT16_MAX;
        job->palette[i] =
            (weighted_colour){{opacity * (float)colour.red, opacity * (float)colour.green,
                               opacity * (float)colour.blue, opacity}};
    }
    job->channel_count += PALETTE_CHANNELS - 1;
    return HIC_OK;
}

static void find_alpha(reduction *job) {
    const hic_image *image = job->reader->image;
    while (job->alpha_band < image->band_count && !job->reader->layout.is_alpha[job->alpha_band])
        job->alpha_band++;
    if (job->alpha_band == image->band_count)
        return;
    HIC_STRUCT(hic_statistics, statistics);
    (void)hic_reader_statistics(job->reader, job->alpha_band, &statistics);
    job->opaque = is_picture_type(image->type) ? ldexp(1, (int)bits_of(image, job->alpha_band)) - 1
                                               : fmax(statistics.maximum, 1);
    const hic_item *item = hic_image_find_item(image, HIC_WHOLE_IMAGE, "IMAGE_STRUCTURE", "ALPHA");
    job->is_premultiplied = item && strcmp(item->value, "PREMULTIPLIED") == 0;
}

/* Other than that of nodata, which is left out of a level's means as it is of these. */
static bool has_transparent_entry(const reduction *job) {
    const hic_image *image = job->reader->image;
    const size_t capacity = (size_t)1 << 8 * hic_sample_nbytes(image->type);
    hic_nodata nodata = {.real = -1};
    const bool has_nodata = hic_image_nodata(image, band_at(job, 0), &nodata);
    for (size_t i = 0; i < capacity; i++)
        if (job->palette[i].parts[PALETTE_CHANNELS] < 1 &&
            !(has_nodata && nodata.real == (double)i))
            return true;
    return false;
}

/* Means are of no use once rounded to a few bits, or to a palette's few opacities. */
static bool has_useful_levels(const reduction *job) {
    const hic_image *image = job->reader->image;
    const hic_resampling resampling = job->reader->pyramid.resampling;
    const bool has_palette = hic_image_palette(image, band_at(job, 0), NULL, 0) > 0;
    return (resampling == HIC_AVERAGE || resampling == HIC_CUBIC) &&
           (has_palette ? job->palette && !has_transparent_entry(job)
                        : bits_of(image, band_at(job, 0)) >= 8);
}

static hic_status settle_request(reduction *job, hic_error *error) {
    hic_reduce_request *request = &job->request;
    const hic_image *image = job->reader->image;
    const hic_window window = request->window;
    HIC_TRY(hic_check_window(window, image->width, image->height, error));
    if (!request->width || !request->height || request->width > window.width ||
        request->height > window.height)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "%u x %u pixels cannot be reduced to %u x %u",
                        window.width, window.height, request->width, request->height);
    if (!request->row)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "a reduced read needs a function for its rows");
    HIC_TRY(hic_check_bands(job->reader, request->bands, request->band_count, error));
    request->band_count = request->bands ? request->band_count : image->band_count;
    job->channel_count = request->band_count;
    job->across = (axis){window.x, window.width, request->width};
    job->down = (axis){window.y, window.height, request->height};
    find_alpha(job);
    HIC_TRY(load_palette(job, error));
    const uint32_t factor = HIC_MIN(window.width / request->width, window.height / request->height);
    const uint32_t level_count = has_useful_levels(job) ? job->reader->pyramid.level_count : 1;
    while (job->level + 1 < level_count && factor >> job->level >= 2)
        job->level++;
    return HIC_OK;
}

hic_status hic_reader_read_reduced(hic_reader *reader, const hic_reduce_request *request,
                                   hic_error *error) {
    reduction job = {.reader = reader};
    HIC_TRY(hic_take_struct(&job.request, sizeof job.request, request, error));
    hic_status status = settle_request(&job, error);
    if (status == HIC_OK)
        status = reduce(&job, error);
    hic_arena_free(&job.arena);
    return status;
}
