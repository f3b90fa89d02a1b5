/*
 * The inner part of train_mixing.py, which builds and runs it. It codes the tiles on its standard
 * input, keeps a sample of each raster's decisions, fits the network to them in floating point,
 * and prints the weights as whole steps: a line for each row, then one for each output.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "methods/mixing/encoder.h"
#include "methods/mixing/kernels.h"
#include "methods/mixing/weights.h"

enum { MAX_RASTERS = 256, MAX_PALETTE_COUNT = 256, MAX_ROWS = COUNTER_COUNT + MAX_FEATURES };

typedef struct example {
    uint16_t rows[MAX_ROWS];
    int16_t odds[COUNTER_COUNT];
    uint8_t row_count, output, bit, raster;
} example;

/* Kernels have no argument through which to reach this. */
static struct {
    const mixing_kernels *kernels;
    example *examples, latest;
    size_t count, quota;
    size_t first, seen; /* of the raster being coded */
} sample;

static float rows[ROW_COUNT][HIDDEN_COUNT], rounded_rows[ROW_COUNT][HIDDEN_COUNT];
static float outputs[OUTPUT_COUNT][INPUT_COUNT];
static float squared_errors[ROW_COUNT], mean_costs[MAX_RASTERS];

static const float row_step = (float)ROW_STEP / (1 << ROW_SHIFT);
static const float output_step = (float)OUTPUT_STEP / (1 << OUTPUT_SHIFT);

/* A row's rate falls with the root of its squared errors, which start from `first_squares`. */
static const float row_rate = 0.6F, first_squares = 30, row_decay = 0.001F, output_rate = 0.002F;

static size_t random_below(size_t end) {
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + 1;
    return (size_t)((state >> 32) * end >> 32);
}

static int32_t note_decision(const network *net, const decision *asked, activation *active) {
    const int32_t odds = sample.kernels->predict(net, asked, active);
    example *noted = &sample.latest;
    for (size_t i = 0; i < COUNTER_COUNT; i++) {
        noted->rows[i] = (uint16_t)active->counter_rows[i];
        noted->odds[i] = active->inputs[HIDDEN_COUNT + i];
    }
    for (size_t i = 0; i < asked->feature_count; i++)
        noted->rows[COUNTER_COUNT + i] = (uint16_t)asked->feature_rows[i];
    noted->row_count = (uint8_t)(COUNTER_COUNT + asked->feature_count);
    noted->output = (uint8_t)asked->output;
    return odds;
}

/* Reservoir sampling, so that a large raster weighs no more than a small one. */
static void note_answer(network *net, const activation *active, unsigned bit) {
    sample.kernels->count(net, active, bit);
    sample.latest.bit = (uint8_t)bit;
    const size_t position =
        sample.seen < sample.quota ? sample.seen : random_below(sample.seen + 1);
    sample.count += sample.seen++ < sample.quota;
    if (position < sample.quota)
        sample.examples[sample.first + position] = sample.latest;
}

static void require(bool holds, const char *failure) {
    if (!holds) {
        fprintf(stderr, "train_mixing: %s\n", failure);
        exit(EXIT_FAILURE);
    }
}

/* As train_mixing.py packs it. The palette and then the bands follow. */
typedef struct tile_header {
    uint32_t raster, width, height, band_count, sample_nbytes, palette_count;
} tile_header;

static void code_tile(const tile_header *header, hic_work *work) {
    uint8_t palette[MAX_PALETTE_COUNT][4];
    hic_source source = {.palette = header->palette_count ? palette[0] : NULL,
                         .palette_count = header->palette_count};
    const hic_sample_type type = header->sample_nbytes == 1   ? HIC_UINT8
                                 : header->sample_nbytes == 2 ? HIC_UINT16
                                                              : HIC_UINT32;
    require(hic_planes_new(&source.samples, header->width, header->height, header->band_count, type,
                           &work->arena),
            "out of memory");
    size_t missing = header->palette_count - fread(palette, 4, header->palette_count, stdin);
    for (uint32_t band = 0; band < header->band_count; band++)
        for (uint32_t y = 0; y < header->height; y++)
            missing += !fread(hic_row(&source.samples, band, y), hic_row_nbytes(&source.samples), 1,
                              stdin);
    require(!missing, "a tile is cut short");
    mixing_kernels noting = *sample.kernels;
    noting.predict = note_decision;
    noting.count = note_answer;
    hic_bytes segments[HIC_SEGMENT_COUNT] = {0};
    require(hic_mixing_encode(&source, &noting, segments, work) == HIC_OK, work->error.message);
    hic_segments_free(segments);
}

static void collect_examples(void) {
    hic_work work = {.cpu = hic_detect_cpu()};
    sample.kernels = hic_mixing_kernels_for(work.cpu);
    for (tile_header header; fread(&header, sizeof header, 1, stdin) == 1;) {
        require(header.raster < MAX_RASTERS, "too many rasters");
        if (!sample.examples || header.raster != sample.latest.raster) {
            sample.first = sample.count;
            sample.seen = 0;
            sample.latest.raster = (uint8_t)header.raster;
            sample.examples =
                realloc(sample.examples, (sample.count + sample.quota) * sizeof(example));
            require(sample.examples, "out of memory");
        }
        const hic_arena_mark mark = hic_arena_here(&work.arena);
        code_tile(&header, &work);
        hic_arena_rewind(&work.arena, mark);
    }
    hic_arena_free(&work.arena);
}

/* The network runs on rounded weights, so that it learns to do without the rest. */
static void change_row(size_t row, const float *changes, float rate) {
    const float limit = MAX_ROW_STEPS * row_step;
    const float kept = 1 - rate * row_decay;
    for (size_t i = 0; i < HIDDEN_COUNT; i++) {
        rows[row][i] = HIC_CLAMP(kept * rows[row][i] + rate * changes[i], -limit, limit);
        rounded_rows[row][i] = rintf(rows[row][i] / row_step) * row_step;
    }
}

static void start_weights(void) {
    for (size_t output = 0; output < OUTPUT_COUNT; output++)
        for (size_t i = 0; i < INPUT_COUNT; i++)
            outputs[output][i] = i >= HIDDEN_COUNT ? 0.3F : i % 2 ? 0.4F : -0.4F;
    for (size_t n = 0; n < sample.count; n++)
        for (size_t i = 0; i < sample.examples[n].row_count; i++)
            squared_errors[sample.examples[n].rows[i]] = 1;
    for (size_t row = 0; row < ROW_COUNT; row++) {
        float noise[HIDDEN_COUNT];
        for (size_t i = 0; i < HIDDEN_COUNT; i++)
            noise[i] = (float)random_below(1001) / 5000 - 0.1F;
        /* A row that no example uses stays zero. */
        change_row(row, noise, squared_errors[row]);
        squared_errors[row] = first_squares;
    }
    for (size_t raster = 0; raster < MAX_RASTERS; raster++)
        mean_costs[raster] = 0.3F;
}

static void learn_example(const example *shown, float rate) {
    float inputs[INPUT_COUNT] = {0};
    float *weights = outputs[shown->output];
    for (size_t n = 0; n < shown->row_count; n++)
        for (size_t i = 0; i < HIDDEN_COUNT; i++)
            inputs[i] += rounded_rows[shown->rows[n]][i];
    for (size_t i = 0; i < HIDDEN_COUNT; i++)
        inputs[i] = HIC_CLAMP(inputs[i], 0, (float)(MAX_HIDDEN >> ROW_SHIFT));
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        inputs[HIDDEN_COUNT + i] = (float)shown->odds[i] / (1 << ROW_SHIFT);
    float odds = 0;
    for (size_t i = 0; i < INPUT_COUNT; i++)
        odds += inputs[i] * weights[i];
    const float miss = 1 / (1 + exp2f(HIC_CLAMP(shown->bit ? odds : -odds, -16, 16)));
    float *mean_cost = &mean_costs[shown->raster];
    *mean_cost += (-log2f(1 - miss) - *mean_cost) / 20000;

    /* Each raster counts by the share of its size that is saved. Small errors are taken by lot. */
    float error = miss * 0.3F / HIC_MAX(*mean_cost, 0.06F);
    if (error < 0.05F && (float)random_below(1 << 20) > error / 0.05F * (1 << 20))
        return;
    error = HIC_MAX(error, 0.05F) * (shown->bit ? 1.0F : -1.0F);
    float changes[HIDDEN_COUNT];
    for (size_t i = 0; i < HIDDEN_COUNT; i++)
        changes[i] = inputs[i] > 0 ? error * weights[i] : 0;
    for (size_t i = 0; i < INPUT_COUNT; i++)
        weights[i] = HIC_CLAMP(weights[i] + output_rate * rate * error * inputs[i], -1.5F, 1.5F);
    for (size_t n = 0; n < shown->row_count; n++) {
        float *squared = &squared_errors[shown->rows[n]];
        *squared += error * error;
        change_row(shown->rows[n], changes, row_rate * rate / sqrtf(*squared));
    }
}

static void train(size_t epoch_count) {
    for (size_t epoch = 0; epoch < epoch_count; epoch++) {
        for (size_t n = sample.count; n > 1; n--) {
            example *other = &sample.examples[random_below(n)];
            const example last = sample.examples[n - 1];
            sample.examples[n - 1] = *other;
            *other = last;
        }
        for (size_t n = 0; n < sample.count; n++)
            learn_example(&sample.examples[n], 1 - (float)(epoch * sample.count + n) /
                                                       (float)(epoch_count * sample.count));
    }
}

static void print_steps(const float *weights, size_t count, float step) {
    for (size_t i = 0; i < count; i++)
        printf("%ld%c", lrintf(weights[i] / step), i + 1 < count ? ' ' : '\n');
}

int main(int argc, char **argv) {
    require(argc == 3, "give the examples for each raster, and the epochs");
    sample.quota = strtoul(argv[1], NULL, 10);
    collect_examples();
    start_weights();
    train(strtoul(argv[2], NULL, 10));
    for (size_t row = 0; row < ROW_COUNT; row++)
        print_steps(rounded_rows[row], HIDDEN_COUNT, row_step);
    for (size_t output = 0; output < OUTPUT_COUNT; output++)
        print_steps(outputs[output], INPUT_COUNT, output_step);
    free(sample.examples);
    return EXIT_SUCCESS;
}
