#include "methods/bilevel/exceptions.h"

/* A number plus 1 is coded as its length, and then its bits below the highest. */
enum { LENGTH_BITS = 5, EVEN_CHANCE = 1 << 15 };

typedef struct gap_model {
    hic_bit_model lengths[1 << LENGTH_BITS]; /* a binary tree, whose root is 1 */
    hic_bit_model repeats[2];                /* by whether the last gap was a repeat */
    uint32_t last_gap;
    unsigned was_repeat;
} gap_model;

static void put_number(hic_arithmetic_writer *writer, hic_bit_model *lengths, uint32_t number) {
    const unsigned length = hic_bit_length(++number) - 1;
    for (unsigned i = LENGTH_BITS; i-- > 0;)
        hic_put_modelled_bit(writer, &lengths[(length | 1U << LENGTH_BITS) >> (i + 1)],
                             length >> i & 1);
    for (unsigned i = length; i-- > 0;)
        hic_put_bit_with_chance(writer, EVEN_CHANCE, number >> i & 1);
}

static uint32_t get_number(hic_arithmetic_reader *reader, hic_bit_model *lengths) {
    unsigned node = 1;
    while (node < 1U << LENGTH_BITS)
        node = 2 * node + hic_get_modelled_bit(reader, &lengths[node]);
    uint32_t number = 1;
    for (; node > 1U << LENGTH_BITS; node--)
        number = 2 * number + hic_get_bit_with_chance(reader, EVEN_CHANCE);
    return number - 1;
}

void hic_bilevel_put_exceptions(hic_arithmetic_writer *writer, const uint32_t *positions,
                                uint32_t count) {
    gap_model model = {0};
    put_number(writer, model.lengths, count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t gap = positions[i] - (i ? positions[i - 1] + 1 : 0);
        const bool is_repeat = gap == model.last_gap;
        hic_put_modelled_bit(writer, &model.repeats[model.was_repeat], is_repeat);
        if (!is_repeat)
            put_number(writer, model.lengths, gap);
        model.was_repeat = is_repeat;
        model.last_gap = gap;
    }
}

hic_status hic_bilevel_get_exceptions(hic_arithmetic_reader *reader, uint32_t sample_count,
                                      const uint32_t **positions, hic_work *work) {
    gap_model model = {0};
    const uint32_t count = get_number(reader, model.lengths);
    if (count > sample_count)
        return hic_damaged(&work->error, "more exceptions than samples");
    uint32_t *list = hic_arena_take(&work->arena, count + 1, sizeof *list);
    if (!list)
        return hic_no_memory(&work->error);
    uint32_t position = 0;
    for (uint32_t i = 0; i < count; i++) {
        model.was_repeat = hic_get_modelled_bit(reader, &model.repeats[model.was_repeat]);
        if (!model.was_repeat)
            model.last_gap = get_number(reader, model.lengths);
        if (model.last_gap >= sample_count - position)
            return hic_damaged(&work->error, "exception outside the tile");
        list[i] = position + model.last_gap;
        position = list[i] + 1;
    }
    list[count] = sample_count;
    *positions = list;
    return HIC_OK;
}
