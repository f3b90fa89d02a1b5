/*
 * Checks each vector kernel against its portable twin, at each level that the processor has.
 *
 * A check is a function that makes random input and runs kernels on it. The harness calls it
 * once for each set of kernels, with the same seed, and then compares all the buffers. To add a
 * table of kernels, write a file like object_wavelet.c and list it in local.mk.
 */
#ifndef TESTS_KERNELS_HARNESS_H
#define TESTS_KERNELS_HARNESS_H

#include <stdbool.h>

#include "base/cpu.h"
#include "base/platform/text.h"
#include "support/unit.h"

/* The longest row of a tile. */
enum { MAX_LENGTH = 4096 };

typedef struct trial {
    hic_cpu cpu;
    size_t length; /* 0 to MAX_LENGTH */
    uint64_t seed;
} trial;

static inline uint32_t below(trial *t, uint32_t end) { return random_below(&t->seed, end); }

/* For kernels that are never given an empty row. */
static inline uint32_t width_of(const trial *t) { return (uint32_t)HIC_MAX(t->length, 1); }

#define TEXT_OF(token) #token
#define LOCATION_AT(line) __FILE__ ":" TEXT_OF(line)
#define HERE LOCATION_AT(__LINE__)

/* Prints the message and how to repeat the trial, and exits. */
_Noreturn void fail_trial(const char *format, ...) HIC_PRINTF(1);

#define EXPECT(condition) ((condition) ? (void)0 : fail_trial("%s: expected %s", HERE, #condition))
#define EXPECT_SAME(a, b, count) EXPECT(memcmp(a, b, (count) * sizeof *(a)) == 0)

/* ---- Buffers, which last until the trial ends ---- */

/*
 * Random items, with no more alignment than their type needs. The twins must leave the first
 * `count` alike, and may spoil `slack` more. A write outside them fails the trial, and under
 * AddressSanitizer so does a read.
 */
#define BUFFER(t, type, count, slack)                                                              \
    ((type *)new_buffer(t, (count) * sizeof(type), (slack) * sizeof(type), _Alignof(type), HERE))

/* For a kernel that works up to the next multiple of `step`. */
#define PADDED(t, type, count, step) BUFFER(t, type, count, hic_round_up(count, step) - (count))

/* The twins must also agree on these items as they are now, or on this number. */
#define COMPARE(t, items, count) copy_to_buffer(t, items, (count) * sizeof *(items), HERE)
#define COMPARE_NUMBER(t, number) (*BUFFER(t, int64_t, 1, 0) = (int64_t)(number))

void *new_buffer(trial *t, size_t nbytes, size_t slack_nbytes, size_t alignment,
                 const char *location);
void copy_to_buffer(trial *t, const void *bytes, size_t nbytes, const char *location);

/* ---- Running a kernel ---- */

/* Calls table->member(...), which then counts as covered. RUN_INTO keeps what it returns. */
#define RUN(t, table, member, ...) RUNNING(t, table, member, (table)->member(__VA_ARGS__))
#define RUN_INTO(result, t, table, member, ...)                                                    \
    RUNNING(t, table, member, (result) = (table)->member(__VA_ARGS__))

/* For a loop over a kernel that is too brief to time by itself. */
#define RUNNING(t, table, member, ...)                                                             \
    do {                                                                                           \
        start_kernel(t, table, sizeof *(table), &(table)->member, #member);                        \
        __VA_ARGS__;                                                                               \
        stop_kernel();                                                                             \
    } while (0)

/* A table holds function pointers and nothing else. */
void start_kernel(const trial *t, const void *table, size_t table_nbytes, const void *member,
                  const char *name);
void stop_kernel(void);

/* ---- A file's checks ---- */

typedef void check_fn(trial *t);

typedef struct suite {
    const char *name;
    unsigned pass_count; /* how often each length is tried */
    check_fn *const *checks;
    struct suite *next;
} suite;

void add_suite(suite *added);

#define SUITE(name, pass_count, ...)                                                               \
    __attribute__((constructor)) static void add_this_suite(void) {                                \
        static check_fn *const checks[] = {__VA_ARGS__, NULL};                                     \
        static suite added = {name, pass_count, checks, NULL};                                     \
        add_suite(&added);                                                                         \
    }

#endif
