/* The writer's state, and what every step of writing needs: progress, notices and the pool. */
#ifndef HIC_WRITE_STATE_H
#define HIC_WRITE_STATE_H

#include "base/pool.h"
#include "write/encode_tile.h"
#include "write/output.h"
#include "write/plan.h"

struct hic_writer {
    hic_image *image;
    hic_writer_settings settings; /* for its callbacks only */
    hic_plan plan;
    hic_output output;
    char *spool_directory;
    hic_scratch_pool scratch;
    hic_pool pool;

    hic_store *store; /* what goes into the file */
    /*
     * Where the plan needs one, `store` starts lossless and moves here when the
     * tiers are built. A user's object mask is its last mask plane.
     */
    hic_store *draft;
    hic_bytes metadata;                   /* the META chunk */
    hic_bytes recorded_options;           /* the opts chunk */
    double error_bound, background_bound; /* promised in the file, or -1 */
    struct hic_object_map *object_map;    /* object.c's; one block to free */

    hic_jpeg_input *jpeg_input; /* or NULL */

    struct hic_slot *slots; /* tiles on their way to the pool */
    size_t slot_count;
    size_t backlog_count; /* slots that one call fills */
    uint64_t slotted_count;
    uint64_t taken_count; /* tiles so far */

    double progress; /* the last fraction reported */
    bool is_prepared, is_finished;
    uint32_t process; /* that made it: its threads and its temporary file are no child's */
    hic_error failure;
};

/* Reports progress, never less than before, and asks whether to go on. */
hic_status hic_report(hic_writer *writer, double fraction, hic_error *error);
/* Reports that `count` more tiles of the full size came in. */
hic_status hic_report_tiles(hic_writer *writer, uint64_t count, hic_error *error);
void hic_notify(const hic_writer *writer, const char *message);

/* Runs a task for each index on the pool. Progress moves `share` of the way to the end. */
hic_status hic_run_tasks(hic_writer *writer, hic_task_fn task, void *context, size_t count,
                         double share, hic_error *error);

/* Adds to the statistics the pixels that no tile covered, once all tiles are in. */
hic_status hic_count_blanks(hic_writer *writer, hic_store *store, hic_error *error);

/* How a tile of that many pixels is coded, where no draft is needed. */
hic_encode_params hic_plain_params(const hic_writer *writer, hic_window extent);
/* How a tile enters writer->store before the tiers are built. */
hic_tile_settings hic_first_pass_settings(const hic_writer *writer, hic_tile_id id);

/* Every call of the public interface passes through these. */
hic_status hic_writer_enter(hic_writer *writer, hic_error *error);
/* In place of hic_writer_enter, for the calls that bring tiles. */
hic_status hic_writer_enter_with_tiles(hic_writer *writer, hic_error *error);
hic_status hic_writer_leave(hic_writer *writer, hic_status status, hic_error *error);

#endif
