#include "read/read_ahead.h"

enum {
    MAX_BLOCK_NBYTES = 8 << 20,
    MAX_FETCH_NBYTES = 24 << 20,
    /* What a lone tile's small segments are rounded up to. */
    MIN_REQUEST_NBYTES = 8 << 10,
    /* A scan is believed after so many tiles from a level's corner, or so many steps elsewhere. */
    SCAN_TILES = 3,
    SCAN_STEPS = 8
};

static bool is_step(hic_window last, hic_window next) {
    const bool goes_right = next.y == last.y && next.x >= last.x && next.x <= last.x + last.width;
    const bool goes_down = next.x <= last.x && next.y >= last.y && next.y <= last.y + last.height;
    return goes_right || goes_down;
}

bool hic_follow_scan(hic_reader *reader, uint32_t level, hic_window tiles) {
    hic_scan *scan = &reader->scan;
    hic_mutex_lock(&reader->index.lock);
    if (scan->last.width && scan->level == level && is_step(scan->last, tiles))
        scan->step_count += tiles.x != scan->last.x || tiles.y != scan->last.y;
    else
        *scan = (hic_scan){.level = level, .is_from_corner = !tiles.x && !tiles.y};
    scan->last = tiles;
    /* One window of several rows is a view, wherever it lies. */
    const bool has_gone_far = (scan->step_count || tiles.height == 1) &&
                              (tiles.x + tiles.width >= SCAN_TILES || scan->step_count >= 2);
    const bool is_scan = scan->step_count >= SCAN_STEPS || (scan->is_from_corner && has_gone_far);
    hic_mutex_unlock(&reader->index.lock);
    return is_scan;
}

typedef struct planner {
    hic_reader *reader;
    bool is_scan, is_lone_tile;
    size_t room_nbytes;
    hic_bytes *ahead;
} planner;

/* A scan comes back to a block with each of its rows, and must find all blocks beside it too. */
static bool fits(const planner *plan, uint32_t tier, unsigned order, hic_range block) {
    const hic_reader *reader = plan->reader;
    const uint64_t blocks_across = hic_divide_up(hic_tier_of(&reader->pyramid, tier).tile_columns,
                                                 UINT32_C(1) << (order + 1) / 2);
    return block.nbytes <= HIC_MIN(plan->room_nbytes, (size_t)MAX_BLOCK_NBYTES) &&
           block.nbytes * blocks_across <= hic_cache_limit_nbytes(reader->input.cache) / 3;
}

/* Outside a scan, the evidence is what has been fetched of the block before, by any reader. */
static bool is_likely_read(const planner *plan, unsigned order, hic_range block, hic_range segment,
                           size_t tile_nbytes) {
    if (plan->is_scan)
        return true;
    const size_t kept_nbytes = hic_input_kept_nbytes(&plan->reader->input, block);
    if (kept_nbytes)
        return block.nbytes <= HIC_CHEAP_NBYTES ||
               (kept_nbytes + segment.nbytes) * 4 > block.nbytes;
    /* A lone tile seldom stays alone, and its neighbours' small segments cost little. */
    return plan->is_lone_tile && (block.nbytes <= MIN_REQUEST_NBYTES ||
                                  (order == 2 && block.nbytes - segment.nbytes <= tile_nbytes / 2));
}

static bool is_planned(const planner *plan, hic_range segment) {
    const hic_range *blocks = (const hic_range *)plan->ahead->data;
    for (size_t i = plan->ahead->nbytes / sizeof *blocks; i-- > 0;)
        if (hic_range_holds(blocks[i], segment))
            return true;
    return false;
}

static void plan_segment(planner *plan, const hic_fetched_tile *tile, unsigned number) {
    const hic_range *segments = tile->entry.segments;
    const hic_range segment = segments[number];
    hic_range blocks[HIC_BLOCK_ORDERS];
    if (!segment.nbytes || is_planned(plan, segment) ||
        !hic_index_find_blocks(&plan->reader->index, tile->id, number, blocks))
        return;
    const size_t tile_nbytes = segments[0].nbytes + segments[1].nbytes + segments[2].nbytes;
    bool is_likely = false;
    for (unsigned order = HIC_BLOCK_ORDERS - 1; order > 0; order--) {
        is_likely = is_likely || is_likely_read(plan, order, blocks[order], segment, tile_nbytes);
        if (is_likely && fits(plan, tile->id.tier, order, blocks[order])) {
            hic_put_bytes(plan->ahead, &blocks[order], sizeof *blocks);
            plan->room_nbytes -= blocks[order].nbytes;
            return;
        }
    }
}

/* Where a scan has to fetch anyway, the segments that it has are topped up in the same round. */
static void plan_tile(planner *plan, const hic_fetched_tile *tile, unsigned segment_count) {
    bool is_missing[HIC_SEGMENT_COUNT], is_any_missing = false;
    for (unsigned number = 0; number < segment_count; number++) {
        const hic_range segment = tile->entry.segments[number];
        is_missing[number] = hic_input_kept_nbytes(&plan->reader->input, segment) < segment.nbytes;
        is_any_missing = is_any_missing || is_missing[number];
    }
    for (unsigned number = 0; number < segment_count; number++)
        if (plan->is_scan ? is_any_missing : is_missing[number])
            plan_segment(plan, tile, number);
}

void hic_plan_read_ahead(hic_reader *reader, const hic_fetched_tile *tiles, size_t count,
                         unsigned tile_level, bool is_scan, hic_bytes *ahead) {
    planner plan = {reader, is_scan, count == 1, MAX_FETCH_NBYTES, ahead};
    for (const hic_fetched_tile *tile = tiles; tile < tiles + count; tile++)
        if (tile->failure.status == HIC_OK)
            plan_tile(&plan, tile,
                      hic_segments_needed(&reader->layout, tile->entry.method_id, tile_level));
}
