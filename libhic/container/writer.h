/*
 * The writer's state, for the files that share its work:
 *   writer.c    sets it up, reports progress, and leads the steps of finishing
 *   feed.c      takes the caller's tiles
 *   tiers.c     builds the upper tiers
 *   recode.c    codes a lossless draft again, for rate.c and object.c
 *   join.c      takes the coded tiles of other files
 *   assemble.c  lays the file out
 */
#ifndef HIC_CONTAINER_WRITER_H
#define HIC_CONTAINER_WRITER_H

#include "base/pool.h"
#include "container/intake.h"
#include "container/output.h"
#include "container/plan.h"

struct hic_writer {
    hic_image *image;
    hic_writer_settings settings; /* for its callbacks only */
    hic_plan plan;
    hic_output output;
    char *spool_directory;
    hic_shelf shelf;
    hic_pool pool;

    hic_store *store; /* what goes into the file */
    /*
     * Where the plan needs one, `store` starts lossless and moves here when the
     * tiers are built. A user's object mask is its last mask plane.
     */
    hic_store *draft;
    hic_bytes metadata;                   /* the META chunk */
    double error_bound, background_bound; /* promised in the file, or -1 */
    struct hic_object_map *object_map;    /* object.c's; one block to free */

    struct hic_slot *slots; /* tiles on their way to the pool */
    size_t slot_count;
    size_t backlog_count; /* slots that one call fills */
    uint64_t slotted_count;
    uint64_t taken_count; /* tiles so far */

    double progress; /* the last fraction reported */
    bool is_finished;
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

/* How a tile of that many pixels is coded, where no draft is needed. */
hic_recipe hic_plain_recipe(const hic_writer *writer, hic_window place);
/* How a tile enters writer->store before the tiers are built. */
hic_intake hic_first_intake(const hic_writer *writer, hic_tile_id id);

/* Every call of the public interface passes through these two. */
hic_status hic_writer_enter(hic_writer *writer, hic_error *error);
hic_status hic_writer_leave(hic_writer *writer, hic_status status, hic_error *error);

hic_status hic_make_slots(hic_writer *writer, hic_error *error);
hic_status hic_drain_slots(hic_writer *writer, hic_error *error);
/* Once they are drained, or the pool is destroyed. */
void hic_free_slots(hic_writer *writer);

hic_status hic_build_tiers(hic_writer *writer, hic_error *error);

/* The size of the file that a store would make now; its tiers are built. */
hic_status hic_file_nbytes(hic_writer *writer, hic_store *store, uint64_t *nbytes,
                           hic_error *error);
hic_status hic_assemble(hic_writer *writer, hic_error *error);

#endif
