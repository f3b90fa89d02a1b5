#include "methods/quad/fragment_encoder.h"

#include "entropy/huffman.h"
#include "methods/quad/list.h"

/* A matrix this small costs less than the description of one more list's code. */
enum { LARGEST_FORCED_TOP = 16 };

typedef struct hierarchy {
    hic_quad_list lists[HIC_QUAD_MAX_LISTS];
    unsigned list_count;
    bool overflows;
} hierarchy;

static bool build_hierarchy(hierarchy *built, const hic_quad_matrix *matrix,
                            hic_quad_variant variant, hic_arena *arena) {
    built->overflows = false;
    for (built->list_count = 0; built->list_count < HIC_QUAD_MAX_LISTS; built->list_count++) {
        const bool may_stop = built->list_count >= HIC_QUAD_MIN_LISTS;
        if (may_stop && hic_quad_cell_count(matrix) <= LARGEST_FORCED_TOP)
            break;
        hic_quad_list *list = &built->lists[built->list_count];
        if (!hic_quad_make_list(list, matrix, variant, arena))
            return false;
        /* A list that shares no block would only spell out the matrix again. */
        if (may_stop && (!list->has_repeats || !list->threshold))
            break;
        built->overflows = list->threshold > HIC_QUAD_HIGHEST_THRESHOLD;
        if (built->overflows)
            break;
        matrix = &list->indices;
    }
    return true;
}

/*
 * Moves the heads that the 1/4 overview does not need, those of rare blocks at an
 * odd row or column, behind the others. Returns how many stay in front.
 */
static size_t put_off_fine_heads(const hic_quad_list *list, uint8_t *heads, uint8_t *scratch) {
    const uint8_t *next = heads + list->threshold;
    size_t coarse_count = list->threshold;
    size_t fine_count = 0;
    for (uint32_t y = 0; y < list->indices.height; y++) {
        const uint8_t *row = hic_quad_row(&list->indices, y);
        const uint8_t *end = row + list->indices.width;
        for (const uint8_t *at = row; (at = memchr(at, (int)list->threshold, end - at)); at++) {
            if (y % 2 || (at - row) % 2)
                scratch[fine_count++] = *next++;
            else
                heads[coarse_count++] = *next++;
        }
    }
    memcpy(heads + coarse_count, scratch, fine_count);
    return coarse_count;
}

/* Returns the number of bytes in `tails`: one for a template, three for any other block. */
static size_t gather_tails(const hic_quad_list *list, uint8_t *tails, uint8_t *patterns) {
    uint8_t *next = tails;
    for (size_t i = 0; i < list->template_count; i++) {
        hic_quad_template template;
        hic_quad_find_template(list->blocks[i], &template);
        patterns[i] = template.pattern;
        *next++ = template.other;
    }
    for (size_t i = list->template_count; i < list->block_count; i++, next += HIC_QUAD_TAIL_CELLS)
        memcpy(next, &list->blocks[i].cells[1], HIC_QUAD_TAIL_CELLS);
    return (size_t)(next - tails);
}

static bool put_list(hic_bit_writer *segments, const hic_quad_list *list, unsigned level,
                     hic_arena *arena) {
    uint8_t *heads = hic_arena_take(arena, list->block_count, sizeof *list->blocks);
    if (!heads)
        return false;
    uint8_t *tails = heads + list->block_count;
    hic_bit_writer *tail_writer = &segments[hic_segment_of(level)];
    hic_copy_samples(heads, 1, list->blocks, sizeof *list->blocks, list->block_count, 1);
    const size_t coarse_count = level ? list->block_count : put_off_fine_heads(list, heads, tails);
    uint8_t patterns[HIC_QUAD_HIGHEST_THRESHOLD];
    const size_t tail_nbytes = gather_tails(list, tails, patterns);
    uint32_t counts[HIC_BYTE_VALUES] = {0};
    hic_count_bytes(heads, list->block_count + tail_nbytes, counts);
    hic_huffman_code code;
    hic_make_huffman_code(&code, counts);

    hic_put_huffman_code(&segments[0], &code);
    hic_put_huffman_symbols(&segments[0], &code, heads, coarse_count);
    hic_put_huffman_symbols(&segments[1], &code, heads + coarse_count,
                            list->block_count - coarse_count);
    hic_put_gamma(tail_writer, list->template_count);
    for (size_t i = 0; i < list->template_count; i++)
        hic_put_bits(tail_writer, patterns[i], HIC_QUAD_TAIL_CELLS);
    hic_put_huffman_symbols(tail_writer, &code, tails, tail_nbytes);
    return true;
}

static bool put_hierarchy(hic_bit_writer *segments, const hierarchy *built, hic_arena *arena) {
    hic_put_gamma(&segments[0], built->list_count - HIC_QUAD_MIN_LISTS);
    for (unsigned level = 0; level < built->list_count; level++)
        hic_put_bits(&segments[0], built->lists[level].threshold, HIC_QUAD_THRESHOLD_NBITS);
    const hic_quad_matrix *top = &built->lists[built->list_count - 1].indices;
    hic_put_huffman(&segments[0], top->cells, hic_quad_cell_count(top));
    for (unsigned level = built->list_count; level-- > 0;)
        if (!put_list(segments, &built->lists[level], level, arena))
            return false;
    return true;
}

bool hic_quad_put_fragment(hic_bit_writer segments[HIC_SEGMENT_COUNT],
                           const hic_quad_matrix *colours, hic_window window,
                           hic_quad_variant variant, hic_arena *arena) {
    const hic_arena_mark mark = hic_arena_here(arena);
    const hic_quad_matrix fragment = hic_quad_crop(colours, window, 0);
    hierarchy built;
    if (!build_hierarchy(&built, &fragment, variant, arena))
        return false;
    hic_put_bits(&segments[0], built.overflows, 1);
    if (!built.overflows && !put_hierarchy(segments, &built, arena))
        return false;
    hic_arena_rewind(arena, mark);

    hic_window parts[4];
    const unsigned part_count = built.overflows ? hic_quad_split(window, parts) : 0;
    for (unsigned i = 0; i < part_count; i++)
        if (!hic_quad_put_fragment(segments, colours, parts[i], variant, arena))
            return false;
    return true;
}
