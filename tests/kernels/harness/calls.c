#include "calls.h"

#include <stdio.h>
#include <time.h>

#include "failure.h"

enum { MAX_KERNELS = 512 };
#define MEMBER_NBYTES sizeof(void (*)(void))

typedef struct kernel {
    const char *suite_name, *name;
    const char *table, *member;
    size_t table_nbytes;
    int64_t round_ns, best_ns, runs_in_round;
} kernel;

/* Twins first run in the same order, so they have the same index in their lists. */
typedef struct kernel_list {
    kernel kernels[MAX_KERNELS];
    size_t count;
} kernel_list;

static kernel_list lists[HIC_CPU_LEVEL_COUNT];
static kernel_list *const portable = &lists[HIC_CPU_PORTABLE];
static kernel *running;
static int64_t started_ns;

static int64_t now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static kernel *find(kernel_list *list, const void *member) {
    for (size_t i = 0; i < list->count; i++)
        if (list->kernels[i].member == member)
            return &list->kernels[i];
    return NULL;
}

void start_kernel(const trial *t, const void *table, size_t table_nbytes, const void *member,
                  const char *name) {
    kernel_list *list = &lists[t->cpu];
    in_progress.kernel_name = name;
    running = find(list, member);
    if (!running) {
        EXPECT(list->count < MAX_KERNELS);
        running = &list->kernels[list->count++];
        *running =
            (kernel){in_progress.suite_name, name, table, member, table_nbytes, 0, INT64_MAX, 0};
    }
    started_ns = now_ns();
}

void stop_kernel(void) {
    running->round_ns += now_ns() - started_ns;
    running->runs_in_round++;
}

size_t kernel_count(void) { return portable->count; }

/* ---- Coverage ---- */

static const kernel *first_of_table(const kernel_list *list, const void *table) {
    for (size_t i = 0; i < list->count; i++)
        if (list->kernels[i].table == table)
            return &list->kernels[i];
    return NULL;
}

bool all_members_ran(void) {
    bool all_ran = true;
    for (const kernel *k = portable->kernels; k < portable->kernels + portable->count; k++) {
        if (k != first_of_table(portable, k->table))
            continue;
        for (size_t at = 0; at < k->table_nbytes; at += MEMBER_NBYTES)
            if (!find(portable, k->table + at)) {
                printf("FAILED no check runs member %zu of %zu in the table that has %s %s\n",
                       at / MEMBER_NBYTES + 1, k->table_nbytes / MEMBER_NBYTES, k->suite_name,
                       k->name);
                all_ran = false;
            }
    }
    return all_ran;
}

bool all_vector_tables_ran(hic_cpu best) {
    bool all_ran = true;
    for (const named_table *known = vector_tables; known->table; known++)
        if (known->cpu <= best && !first_of_table(&lists[known->cpu], known->table)) {
            printf("FAILED no check runs the table %s\n", known->name);
            all_ran = false;
        }
    return all_ran;
}

/* ---- Timing ---- */

static void for_each_kernel(void (*action)(kernel *)) {
    for (kernel_list *list = lists; list < lists + HIC_CPU_LEVEL_COUNT; list++)
        for (size_t i = 0; i < list->count; i++)
            action(&list->kernels[i]);
}

static void clear_round(kernel *k) { k->round_ns = k->runs_in_round = 0; }
static void keep_best(kernel *k) { k->best_ns = HIC_MIN(k->round_ns, k->best_ns); }

void start_timing_round(void) { for_each_kernel(clear_round); }
void end_timing_round(void) { for_each_kernel(keep_best); }

static int64_t clock_cost_ns(void) {
    int64_t least = INT64_MAX;
    for (int i = 0; i < 1000; i++) {
        const int64_t before = now_ns();
        const int64_t cost = now_ns() - before;
        least = HIC_MIN(least, cost);
    }
    return least;
}

static double ns_per_run(const kernel *k, int64_t clock_ns) {
    return (double)k->best_ns / (double)k->runs_in_round - (double)clock_ns;
}

void print_times(hic_cpu best) {
    const int64_t clock_ns = clock_cost_ns();
    printf("\n%-37s %9s", "nanoseconds", hic_cpu_name(HIC_CPU_PORTABLE));
    for (hic_cpu cpu = HIC_CPU_SIMD128; cpu <= best; cpu++)
        printf(" %9s %6s", hic_cpu_name(cpu), "ratio");
    for (size_t i = 0; i < portable->count; i++) {
        const kernel *k = &portable->kernels[i];
        const double portable_ns = ns_per_run(k, clock_ns);
        printf("\n%-16s %-20s %9.0f", k->suite_name, k->name, portable_ns);
        for (hic_cpu cpu = HIC_CPU_SIMD128; cpu <= best; cpu++) {
            const double vector_ns = ns_per_run(&lists[cpu].kernels[i], clock_ns);
            printf(" %9.0f %6.2f", vector_ns, portable_ns / vector_ns);
        }
    }
    printf("\n");
}
