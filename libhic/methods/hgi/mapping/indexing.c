#include "methods/hgi/mapping/indexing.h"

#include <math.h>
#include <string.h>

#include "methods/hgi/mapping/numbering.h"
#include "methods/hgi/mapping/packing.h"

typedef struct indexer {
    const hic_source *source;
    uint32_t band;
    size_t count;
    hgi_tolerance tolerance;
    bool allows_table;
    const uint8_t *object_blocks;
    hgi_indexed_band *indexed;
    uint16_t *indices;                       /* from 0, until the end */
    uint64_t object_slack, background_slack; /* in numbers; then in indices */
    hic_work *work;
} indexer;

static const uint8_t *valid_row(const hgi_band *band, uint32_t y) {
    return band->valid ? band->valid + y * band->valid_stride : NULL;
}

/* A sample that is not coded takes the index of the one before, so as not to mislead the fits. */
static void fill_holes(const indexer *self) {
    const hgi_band *band = &self->indexed->band;
    const uint32_t width = self->source->samples.width;
    size_t first = 0;
    while (first < self->count && !valid_row(band, (uint32_t)(first / width))[first % width])
        first++;
    uint16_t last = first < self->count ? self->indices[first] : 0;
    for (uint32_t y = 0; y < self->source->samples.height; y++) {
        const uint8_t *valid = valid_row(band, y);
        uint16_t *row = self->indices + (size_t)y * width;
        for (const uint8_t *hole = memchr(valid, 0, width); hole;) {
            size_t x = (size_t)(hole - valid);
            const uint16_t index = x ? row[x - 1] : last;
            for (; x < width && !valid[x]; x++)
                row[x] = index;
            hole = memchr(valid + x, 0, width - x);
        }
        last = row[0];
    }
}

/* The largest gap bounds what an error of one index can mean. */
static void use_table(indexer *self, const hgi_table *table) {
    self->indexed->mapping.table = table->numbers;
    self->indexed->mapping.top = table->top;
    self->object_slack /= table->largest_gap;
    self->background_slack /= table->largest_gap;
}

/* Takes indices that are numbers up to `top`. */
static hic_status pack_small_numbers(indexer *self, uint16_t top) {
    self->indexed->mapping.top = top;
    const hic_arena_mark mark = hic_arena_here(&self->work->arena);
    hgi_table table = {0};
    if (self->allows_table &&
        !hic_hgi_pack_small(self->indices, self->count, top, self->background_slack, &table,
                            &self->work->arena))
        return hic_no_memory(&self->work->error);
    if (table.numbers)
        use_table(self, &table);
    else
        hic_arena_rewind(&self->work->arena, mark);
    return HIC_OK;
}

static void load_small_integers(const indexer *self, uint16_t sign_bit) {
    const hic_planes *samples = &self->source->samples;
    for (uint32_t y = 0; y < samples->height; y++) {
        const uint8_t *restrict bytes = hic_row(samples, self->band, y);
        const uint16_t *restrict words = hic_row(samples, self->band, y);
        uint16_t *restrict row = self->indices + (size_t)y * samples->width;
        if (samples->type <= HIC_INT8)
            for (size_t x = 0; x < samples->width; x++)
                row[x] = bytes[x] ^ sign_bit;
        else
            for (size_t x = 0; x < samples->width; x++)
                row[x] = words[x] ^ sign_bit;
    }
}

static uint64_t small_slack(double bound, bool may_hit_nodata) {
    const uint64_t slack = (uint64_t)HIC_MIN(bound, UINT16_MAX);
    return slack - (may_hit_nodata && slack > 0);
}

/* 8 and 16-bit samples need no lattice but their lowest value. */
static hic_status index_small_integers(indexer *self) {
    const hic_sample_type type = self->source->samples.type;
    const uint16_t sign_bit = type == HIC_INT8 ? 0x80 : type == HIC_INT16 ? 0x8000 : 0;
    load_small_integers(self, sign_bit);
    if (self->indexed->band.valid)
        fill_holes(self);
    uint16_t *indices = self->indices;
    int16_t low = INT16_MAX;
    int16_t high = INT16_MIN;
    for (size_t i = 0; i < self->count; i++) {
        const int16_t centred = (int16_t)(indices[i] + INT16_MIN);
        low = HIC_MIN(low, centred);
        high = HIC_MAX(high, centred);
    }
    for (size_t i = 0; i < self->count; i++)
        indices[i] = (uint16_t)(indices[i] + INT16_MIN - low);

    const int origin = low - INT16_MIN - sign_bit;
    const double nodata = self->tolerance.nodata;
    /* A sample that decodes to nodata is moved by one more. None decodes out of the range. */
    const bool may_hit_nodata = nodata > origin && nodata < origin + high - low;
    self->indexed->mapping.lattice = (hgi_lattice){type, HGI_INTEGER, origin, .unit = 1};
    self->indexed->spacing = 1;
    self->object_slack = small_slack(self->tolerance.object_bound, may_hit_nodata);
    self->background_slack = small_slack(self->tolerance.background_bound, may_hit_nodata);
    return pack_small_numbers(self, (uint16_t)(high - low));
}

/* Spends slack first on low bits, which are zeroed, and gives the mask of those that stay. */
static uint64_t drop_low_bits(uint64_t *slack, unsigned low_bit_count) {
    const uint64_t dropped =
        (UINT64_C(1) << HIC_MIN(hic_bit_length(*slack + 1) - 1, low_bit_count)) - 1;
    *slack = (*slack - dropped) >> low_bit_count;
    return ((UINT64_C(1) << low_bit_count) - 1) & ~dropped;
}

/* Leaves the low bits in place of the numbers. */
static void split_numbers(indexer *self, const hgi_numbering *numbering) {
    const hic_planes *samples = &self->source->samples;
    const unsigned low_bit_count = hic_bit_length(numbering->highest >> 16);
    const uint64_t masks[2] = {drop_low_bits(&self->background_slack, low_bit_count),
                               drop_low_bits(&self->object_slack, low_bit_count)};
    const size_t block_columns = hic_level_side(samples->width, HGI_BLOCK_LEVEL);
    for (size_t y = 0, i = 0; y < samples->height; y++)
        for (size_t x = 0; x < samples->width; x++, i++) {
            const size_t block = (y >> HGI_BLOCK_LEVEL) * block_columns + (x >> HGI_BLOCK_LEVEL);
            self->indices[i] = (uint16_t)(numbering->numbers[i] >> low_bit_count);
            numbering->numbers[i] &= masks[self->object_blocks && self->object_blocks[block]];
        }
    self->indexed->spacing *= (double)(UINT64_C(1) << low_bit_count);
    self->indexed->mapping.low_bit_count = low_bit_count;
    self->indexed->mapping.top = (uint16_t)(numbering->highest >> low_bit_count);
}

/* Puts the exceptions' bits in the side data, and shows the grid which samples it codes. */
static void note_exceptions(const indexer *self, uint8_t *is_coded) {
    const hic_planes *samples = &self->source->samples;
    const size_t nbytes = hic_sample_nbytes(samples->type);
    hgi_mapping *mapping = &self->indexed->mapping;
    for (size_t y = 0, i = 0; y < samples->height; y++)
        for (size_t x = 0; x < samples->width; x++, i++) {
            is_coded[i] = mapping->kinds[i] == HGI_CODED;
            if (mapping->kinds[i] == HGI_EXCEPTION) {
                memcpy(&mapping->side_data[i],
                       (const uint8_t *)hic_row(samples, self->band, (uint32_t)y) + x * nbytes,
                       nbytes);
                mapping->has_exceptions = true;
            }
        }
    self->indexed->band.valid = is_coded;
    self->indexed->band.valid_stride = samples->width;
}

static bool number_samples(const indexer *self, hgi_numbering *numbering) {
    const hic_planes *samples = &self->source->samples;
    hic_arena *arena = &self->work->arena;
    *numbering = (hgi_numbering){.count = self->count,
                                 .kinds = hic_arena_take(arena, self->count, 1),
                                 .lattice.type = samples->type};
    numbering->numbers = hic_arena_take(arena, self->count, sizeof *numbering->numbers);
    const hic_arena_mark mark = hic_arena_here(arena);
    numbering->values = hic_arena_take(arena, self->count, sizeof *numbering->values);
    if (!numbering->kinds || !numbering->numbers || !numbering->values)
        return false;
    for (uint32_t y = 0; y < samples->height; y++) {
        const size_t first = (size_t)y * samples->width;
        const uint8_t *valid = valid_row(&self->indexed->band, y);
        hic_samples_to_reals(samples->type, hic_row(samples, self->band, y), 1, samples->width,
                             numbering->values + first);
        for (size_t x = 0; x < samples->width; x++)
            numbering->kinds[first + x] = !valid || valid[x] ? HGI_CODED : HGI_INVALID;
    }
    hic_hgi_number_values(numbering, self->tolerance);
    hic_arena_rewind(arena, mark);
    return true;
}

static hic_status index_any_samples(indexer *self) {
    hic_arena *arena = &self->work->arena;
    hgi_numbering numbering;
    uint8_t *is_coded = hic_arena_take(arena, self->count + HIC_ROW_SLACK, 1);
    if (!is_coded || !number_samples(self, &numbering))
        return hic_no_memory(&self->work->error);
    self->indexed->mapping = (hgi_mapping){
        .lattice = numbering.lattice, .kinds = numbering.kinds, .side_data = numbering.numbers};
    self->indexed->spacing = numbering.spacing;
    self->object_slack = numbering.object_slack;
    self->background_slack = numbering.background_slack;

    const bool is_wide = numbering.highest > UINT16_MAX;
    hgi_table table = {0};
    if (is_wide && self->allows_table &&
        !hic_hgi_pack_wide(numbering.numbers, self->count, self->background_slack, self->indices,
                           &table, arena))
        return hic_no_memory(&self->work->error);
    if (table.numbers)
        use_table(self, &table);
    else
        split_numbers(self, &numbering);
    note_exceptions(self, is_coded);
    fill_holes(self);
    return is_wide ? HIC_OK : pack_small_numbers(self, (uint16_t)numbering.highest);
}

static hgi_tolerance find_tolerance(const hic_source *source, uint32_t band, double step) {
    const hic_coding *coding = &source->coding;
    hgi_tolerance tolerance = {.step = step, .nodata = NAN};
    if (step == 0) {
        tolerance.background_bound = tolerance.object_bound = coding->error_bound;
        if (source->object.count) {
            tolerance.object_bound = HIC_MIN(coding->error_bound, coding->background_bound);
            tolerance.background_bound = coding->background_bound;
        }
    }
    if (source->nodata && source->nodata[band])
        hic_samples_to_reals(source->samples.type, source->nodata[band], 1, 1, &tolerance.nodata);
    return tolerance;
}

static unsigned step_of_slack(uint64_t slack) {
    return 2 * (unsigned)HIC_MIN(slack, HGI_MAX_STEP / 2) + 1;
}

static hic_status index_band(indexer *self) {
    const hic_source *source = self->source;
    hgi_indexed_band *indexed = self->indexed;
    const size_t count = self->count = (size_t)source->samples.width * source->samples.height;
    uint16_t *indices = self->indices =
        hic_arena_take(&self->work->arena, count + HIC_ROW_SLACK, sizeof *indices);
    if (!indices)
        return hic_no_memory(&self->work->error);
    *indexed = (hgi_indexed_band){0};
    if (source->valid.count)
        indexed->band = (hgi_band){.valid = source->valid.data[self->band],
                                   .valid_stride = source->valid.row_stride};
    const bool is_small = source->samples.type <= HIC_INT16 && !isinf(self->tolerance.step);
    HIC_TRY(is_small ? index_small_integers(self) : index_any_samples(self));

    for (size_t i = 0; i < count; i++)
        indices[i] ^= 0x8000;
    indexed->band.indices = (const int16_t *)indices;
    indexed->band.top = indexed->mapping.top;
    const unsigned object_step = step_of_slack(self->object_slack);
    indexed->steps = (hgi_steps){object_step, step_of_slack(self->background_slack), 0};
    return HIC_OK;
}

hic_status hic_hgi_index_band(const hic_source *source, uint32_t band, double step,
                              const uint8_t *object_blocks, hgi_indexed_band *indexed,
                              hic_work *work) {
    return index_band(&(indexer){.source = source,
                                 .band = band,
                                 .tolerance = find_tolerance(source, band, step),
                                 .allows_table = step == 0,
                                 .object_blocks = object_blocks,
                                 .indexed = indexed,
                                 .work = work});
}

hic_status hic_hgi_index_plainly(const hic_source *source, uint32_t band, hgi_indexed_band *indexed,
                                 hic_work *work) {
    return index_band(&(indexer){.source = source, .band = band, .indexed = indexed, .work = work});
}
