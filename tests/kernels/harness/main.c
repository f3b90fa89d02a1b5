/* Runs the suites that the other files add. harness.h says how to write one. */
#include <errno.h>
#include <stdio.h>

#include "buffers.h"
#include "calls.h"
#include "failure.h"

static const char usage[] = "usage: check_kernels [--bench] [--seed NUMBER] [SUITE]\n"
                            "Checks libhic's vector kernels against their portable twins.\n"
                            "  --bench  also time a run of each, on random rows of 1024 items\n"
                            "  --seed   try other random input\n"
                            "  SUITE    run only the suites whose names start with this\n";

/* Every short length is tried: they end at each position in a vector, and in an unrolled loop. */
enum { MAX_SHORT_LENGTH = 260 };
static const size_t long_lengths[] = {399, 511, 512, 513, 1025, 2048, MAX_LENGTH - 1, MAX_LENGTH};

enum { TIMED_LENGTH = 1024, TRIALS_PER_ROUND = 16, TIMING_ROUNDS = 50 };

typedef struct options {
    bool is_timed;
    uint64_t seed;
    const char *prefix;
} options;

static suite *suites;

void add_suite(suite *added) {
    suite **link = &suites;
    while (*link && strcmp((*link)->name, added->name) < 0)
        link = &(*link)->next;
    added->next = *link;
    *link = added;
}

static void drop_other_suites(const char *prefix) {
    for (suite **link = &suites; *link;)
        if (strncmp((*link)->name, prefix, strlen(prefix)) == 0)
            link = &(*link)->next;
        else
            *link = (*link)->next;
}

static void run_trial(check_fn *check, trial t) {
    in_progress.trial = t;
    in_progress.kernel_name = NULL;
    clear_buffers(t.cpu);
    check(&t);
    check_guards(t.cpu);
}

static void run_twins(const suite *s, hic_cpu best, size_t length, uint64_t *seeds) {
    in_progress.suite_name = s->name;
    for (check_fn *const *check = s->checks; *check; check++) {
        const uint64_t seed = random_next(seeds);
        run_trial(*check, (trial){HIC_CPU_PORTABLE, length, seed});
        for (hic_cpu cpu = HIC_CPU_SIMD128; cpu <= best; cpu++) {
            run_trial(*check, (trial){cpu, length, seed});
            compare_with_portable(cpu);
        }
    }
}

static void check_suite(const suite *s, hic_cpu best, uint64_t seed) {
    /* The name goes out first, in case a kernel crashes. */
    printf("%-16s ", s->name);
    fflush(stdout);
    const size_t earlier_count = kernel_count();
    for (unsigned pass = 0; pass < s->pass_count; pass++) {
        for (size_t length = 0; length <= MAX_SHORT_LENGTH; length++)
            run_twins(s, best, length, &seed);
        for (size_t i = 0; i < HIC_COUNT(long_lengths); i++)
            run_twins(s, best, long_lengths[i], &seed);
    }
    printf("%2zu kernels passed\n", kernel_count() - earlier_count);
}

static void time_suites(hic_cpu best, uint64_t first_seed) {
    for (unsigned round = 0; round < TIMING_ROUNDS; round++) {
        start_timing_round();
        for (const suite *s = suites; s; s = s->next) {
            uint64_t seed = first_seed;
            for (unsigned i = 0; i < TRIALS_PER_ROUND; i++)
                run_twins(s, best, TIMED_LENGTH, &seed);
        }
        end_timing_round();
    }
    print_times(best);
}

static bool parse_seed(const char *text, uint64_t *seed) {
    errno = 0;
    *seed = strtoull(text, NULL, 10);
    return *text && !text[strspn(text, "0123456789")] && !errno;
}

static bool parse_options(int count, char **words, options *parsed) {
    *parsed = (options){.seed = 1};
    for (int i = 1; i < count; i++)
        if (strcmp(words[i], "--bench") == 0) {
            parsed->is_timed = true;
        } else if (strcmp(words[i], "--seed") == 0) {
            if (++i == count || !parse_seed(words[i], &parsed->seed))
                return false;
        } else if (words[i][0] != '-' && !parsed->prefix) {
            parsed->prefix = words[i];
        } else {
            return false;
        }
    return true;
}

int main(int count, char **words) {
    options given;
    if (!parse_options(count, words, &given)) {
        fputs(usage, stderr);
        return 2;
    }
    drop_other_suites(given.prefix ? given.prefix : "");
    if (!suites) {
        fputs("check_kernels: no suite has such a name\n", stderr);
        return 2;
    }
    const hic_cpu best = hic_detect_cpu();
    if (best == HIC_CPU_PORTABLE)
        puts("No vector kernels can run: checking the portable ones' bounds and round trips.");
    for (hic_cpu cpu = HIC_CPU_SIMD128; cpu <= best; cpu++)
        printf("Checking the %s kernels against the portable ones.\n", hic_cpu_name(cpu));
    in_progress.first_seed = given.seed;
    for (const suite *s = suites; s; s = s->next)
        check_suite(s, best, given.seed);
    if (!all_members_ran() || (!given.prefix && !all_vector_tables_ran(best)))
        return EXIT_FAILURE;
    if (given.is_timed)
        time_suites(best, given.seed);
    return EXIT_SUCCESS;
}
