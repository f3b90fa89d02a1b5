#include "methods/palette/symbols.h"

bool hic_palette_new_symbols(symbol_list *list, size_t state_count, size_t symbol_capacity,
                             size_t run_capacity, hic_work *work) {
    *list = (symbol_list){
        .kernels = hic_palette_coder_kernels_for(work->cpu),
        .state_count = (unsigned)HIC_MIN(state_count, MAX_STATES),
        .intervals = hic_arena_take(&work->arena, symbol_capacity + MAX_STATES, sizeof(interval)),
        .run_lengths = hic_arena_take(&work->arena, run_capacity, sizeof(uint32_t)),
    };
    return list->intervals && list->run_lengths;
}

void hic_palette_add_run(symbol_list *list, choice_run run) {
    list->kernels->model_run(&run, list->state_count, list->intervals + list->interval_count);
    list->run_lengths[list->run_count++] = (uint32_t)run.count;
    list->interval_count += run.count;
}

hic_status hic_palette_put_symbols(const symbol_list *list, hic_bytes segments[HIC_SEGMENT_COUNT],
                                   hic_work *work) {
    uint16_t *words = hic_arena_take(&work->arena, list->interval_count + MAX_STATES, 2);
    if (!words)
        return hic_no_memory(&work->error);
    uint16_t *end = words + list->interval_count;
    rans_writer writer = hic_palette_start_rans(list->state_count);
    const interval *intervals = list->intervals + list->interval_count;
    size_t run = list->run_count;
    for (unsigned segment = HIC_SEGMENT_COUNT; segment-- > 0;) {
        writer.next = end;
        while (run > list->first_runs[segment]) {
            intervals -= list->run_lengths[--run];
            list->kernels->write_run(&writer, intervals, list->run_lengths[run]);
        }
        if (segment == 0)
            hic_palette_put_states(&segments[0], &writer);
        hic_put_bytes(&segments[segment], writer.next, (size_t)(end - writer.next) * sizeof *end);
    }
    return HIC_OK;
}
