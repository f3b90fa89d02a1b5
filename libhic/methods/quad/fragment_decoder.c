#include "methods/quad/fragment_decoder.h"

#include "entropy/huffman.h"
#include "methods/quad/kernels.h"

/* A list as it comes from the file, beside the matrix that indexes it. */
typedef struct stored_list {
    unsigned level, threshold;
    hic_quad_matrix indices;
    uint32_t *rare_positions; /* in scan order */
    size_t rare_count;
    hic_huffman_table code;
    uint8_t *heads; /* of the common blocks, then of the rare ones */
    hic_quad_block common[HIC_BYTE_VALUES];
    const uint8_t *rare_tails;
} stored_list;

static const hic_quad_kernels *kernels_of(const hic_quad_decoder *decoder) {
    return hic_quad_kernels_for(decoder->work->cpu);
}

static hic_status get_code(hic_quad_decoder *decoder, hic_huffman_table *code, unsigned highest) {
    if (!hic_get_huffman_code(&decoder->segments[0], code))
        return hic_damaged(&decoder->work->error, "bad Huffman code");
    if (code->last_symbol > highest)
        return hic_damaged(&decoder->work->error, "index past the end of its list");
    return HIC_OK;
}

static hic_status get_symbols(hic_quad_decoder *decoder, unsigned segment,
                              const hic_huffman_table *code, uint8_t *symbols, size_t count) {
    if (!hic_get_huffman_symbols(&decoder->segments[segment], code, symbols, count))
        return hic_damaged(&decoder->work->error, "Huffman streams do not meet");
    return HIC_OK;
}

/* The heads of rare colour blocks come in two parts: those on the 1/4 grid, and the others. */
static hic_status get_heads_in_two_parts(hic_quad_decoder *decoder, stored_list *list) {
    const size_t count = list->threshold + list->rare_count;
    const uint32_t *positions = list->rare_positions;
    size_t coarse_count = list->threshold;
    for (size_t i = 0; i < list->rare_count; i++)
        coarse_count += hic_quad_is_even_position(positions[i]);
    uint8_t *parts = hic_arena_take(&decoder->work->arena, count, 1);
    if (!parts)
        return hic_no_memory(&decoder->work->error);
    HIC_TRY(get_symbols(decoder, 0, &list->code, parts, coarse_count));
    HIC_TRY(get_symbols(decoder, 1, &list->code, parts + coarse_count, count - coarse_count));

    memcpy(list->heads, parts, list->threshold);
    uint8_t *rare_heads = list->heads + list->threshold;
    size_t coarse = list->threshold;
    size_t fine = coarse_count;
    for (size_t i = 0, end = list->rare_count; i < end; i++) {
        const size_t is_coarse = hic_quad_is_even_position(positions[i]);
        rare_heads[i] = parts[fine + ((coarse - fine) & -is_coarse)];
        coarse += is_coarse;
        fine += 1 - is_coarse;
    }
    return HIC_OK;
}

static hic_status get_heads(hic_quad_decoder *decoder, stored_list *list) {
    hic_arena *arena = &decoder->work->arena;
    const size_t position_count = hic_quad_cell_count(&list->indices);
    list->rare_positions = hic_arena_take(arena, position_count + HIC_QUAD_POSITION_SLACK,
                                          sizeof *list->rare_positions);
    if (!list->rare_positions)
        return hic_no_memory(&decoder->work->error);
    list->rare_count =
        kernels_of(decoder)->find(&list->indices, (uint8_t)list->threshold, list->rare_positions);
    list->heads = hic_arena_take(arena, list->threshold + list->rare_count, 1);
    if (!list->heads)
        return hic_no_memory(&decoder->work->error);
    if (list->level == 0 && decoder->level < 2)
        return get_heads_in_two_parts(decoder, list);
    return get_symbols(decoder, 0, &list->code, list->heads, list->threshold + list->rare_count);
}

static hic_status get_tails(hic_quad_decoder *decoder, stored_list *list) {
    const unsigned segment = hic_segment_of(list->level);
    const uint32_t template_count = hic_get_gamma(&decoder->segments[segment]);
    if (template_count > list->threshold)
        return hic_damaged(&decoder->work->error, "more templates than common blocks");
    uint8_t patterns[HIC_QUAD_HIGHEST_THRESHOLD];
    for (uint32_t i = 0; i < template_count; i++)
        patterns[i] = (uint8_t)hic_get_bits(&decoder->segments[segment], HIC_QUAD_TAIL_CELLS);
    const size_t nbytes = template_count + (list->threshold - template_count + list->rare_count) *
                                               HIC_QUAD_TAIL_CELLS;
    uint8_t *tails = hic_arena_take(&decoder->work->arena, nbytes, 1);
    if (!tails)
        return hic_no_memory(&decoder->work->error);
    HIC_TRY(get_symbols(decoder, segment, &list->code, tails, nbytes));

    for (uint32_t i = 0; i < template_count; i++)
        list->common[i] =
            hic_quad_fill_template(list->heads[i], (hic_quad_template){patterns[i], *tails++});
    for (uint32_t i = template_count; i < list->threshold; i++, tails += HIC_QUAD_TAIL_CELLS)
        list->common[i] = (hic_quad_block){{list->heads[i], tails[0], tails[1], tails[2]}};
    list->common[list->threshold] = (hic_quad_block){0};
    list->rare_tails = tails;
    return HIC_OK;
}

/* Gives each index its block's head: a matrix of the same size, one level down. */
static void look_up_heads(const hic_quad_kernels *kernels, const stored_list *list,
                          hic_quad_matrix out) {
    uint8_t table[HIC_BYTE_VALUES] = {0};
    memcpy(table, list->heads, list->threshold);
    kernels->translate(&list->indices, table, list->threshold + 1, &out);
    const uint8_t *heads = list->heads + list->threshold;
    const uint32_t *positions = list->rare_positions;
    for (size_t i = 0, end = list->rare_count; i < end; i++)
        hic_quad_row(&out, hic_quad_position_y(positions[i]))[hic_quad_position_x(positions[i])] =
            heads[i];
}

/* `out` has room for twice the indices' width and height. */
static void look_up_blocks(const hic_quad_kernels *kernels, const stored_list *list,
                           hic_quad_matrix out) {
    kernels->expand(&list->indices, list->common, &out);
    const uint8_t *heads = list->heads + list->threshold;
    const uint8_t *tails = list->rare_tails;
    const uint32_t *positions = list->rare_positions;
    for (size_t i = 0, end = list->rare_count; i < end; i++, tails += HIC_QUAD_TAIL_CELLS) {
        uint8_t *top = hic_quad_row(&out, 2 * hic_quad_position_y(positions[i])) +
                       2 * hic_quad_position_x(positions[i]);
        const uint16_t top_pair = (uint16_t)(heads[i] | tails[0] << 8);
        memcpy(top + out.stride, tails + 1, 2);
        memcpy(top, &top_pair, 2);
    }
}

/* The matrix for what a list gives: `colours` itself where no doubled edge would spill over it. */
static hic_quad_matrix matrix_below(const hic_quad_decoder *decoder, unsigned level,
                                    const hic_quad_matrix *colours) {
    if (level == 0 && (decoder->level > 0 || (colours->width % 2 == 0 && colours->height % 2 == 0)))
        return *colours;
    const unsigned shrink = level > decoder->level ? level - decoder->level : 0;
    const uint32_t width = hic_level_side(colours->width, shrink);
    const uint32_t height = hic_level_side(colours->height, shrink);
    hic_quad_matrix below =
        hic_quad_new_matrix(width + width % 2, height + height % 2, &decoder->work->arena);
    below.width = width;
    below.height = height;
    return below;
}

/* Reads a list, and replaces its indices with the matrix one level down. */
static hic_status descend(hic_quad_decoder *decoder, stored_list *list, unsigned highest_cell,
                          const hic_quad_matrix *colours) {
    const hic_quad_matrix below = matrix_below(decoder, list->level, colours);
    if (!below.cells)
        return hic_no_memory(&decoder->work->error);
    const hic_arena_mark mark = hic_arena_here(&decoder->work->arena);
    HIC_TRY(get_code(decoder, &list->code, highest_cell));
    HIC_TRY(get_heads(decoder, list));
    if (list->level < decoder->level) {
        look_up_heads(kernels_of(decoder), list, below);
    } else {
        HIC_TRY(get_tails(decoder, list));
        look_up_blocks(kernels_of(decoder), list, below);
    }
    hic_arena_rewind(&decoder->work->arena, mark);
    list->indices = below;
    return HIC_OK;
}

static hic_status get_hierarchy(hic_quad_decoder *decoder, const hic_quad_matrix *colours) {
    const uint32_t extra_count = hic_get_gamma(&decoder->segments[0]);
    if (extra_count > HIC_QUAD_MAX_LISTS - HIC_QUAD_MIN_LISTS)
        return hic_damaged(&decoder->work->error, "too many lists");
    const unsigned list_count = HIC_QUAD_MIN_LISTS + extra_count;
    /* The highest cell of each level's matrix, which is the threshold of the list below it. */
    unsigned highest_cells[HIC_QUAD_MAX_LISTS + 1] = {decoder->highest_colour};
    for (unsigned level = 1; level <= list_count; level++)
        highest_cells[level] = hic_get_bits(&decoder->segments[0], HIC_QUAD_THRESHOLD_NBITS);

    stored_list list;
    const unsigned shrink = list_count - decoder->level;
    list.indices =
        hic_quad_new_matrix(hic_level_side(colours->width, shrink),
                            hic_level_side(colours->height, shrink), &decoder->work->arena);
    if (!list.indices.cells)
        return hic_no_memory(&decoder->work->error);
    HIC_TRY(get_code(decoder, &list.code, highest_cells[list_count]));
    HIC_TRY(get_symbols(decoder, 0, &list.code, list.indices.cells,
                        hic_quad_cell_count(&list.indices)));
    for (list.level = list_count; list.level-- > 0;) {
        list.threshold = highest_cells[list.level + 1];
        HIC_TRY(descend(decoder, &list, highest_cells[list.level], colours));
    }
    for (uint32_t y = 0; list.indices.cells != colours->cells && y < colours->height; y++)
        memcpy(hic_quad_row(colours, y), hic_quad_row(&list.indices, y), colours->width);
    return HIC_OK;
}

hic_status hic_quad_get_fragment(hic_quad_decoder *decoder, const hic_quad_matrix *colours,
                                 hic_window window) {
    const bool is_split = hic_get_bits(&decoder->segments[0], 1);
    if (!is_split) {
        const hic_arena_mark mark = hic_arena_here(&decoder->work->arena);
        const hic_quad_matrix fragment = hic_quad_crop(colours, window, decoder->level);
        HIC_TRY(get_hierarchy(decoder, &fragment));
        hic_arena_rewind(&decoder->work->arena, mark);
        return HIC_OK;
    }
    if (HIC_MAX(window.width, window.height) <= HIC_QUAD_SMALLEST_FRAGMENT)
        return hic_damaged(&decoder->work->error, "fragment too small to split");
    hic_window parts[4];
    const unsigned part_count = hic_quad_split(window, parts);
    for (unsigned i = 0; i < part_count; i++)
        HIC_TRY(hic_quad_get_fragment(decoder, colours, parts[i]));
    return HIC_OK;
}
