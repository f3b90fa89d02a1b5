#include "buffers.h"

#include "harness.h"

#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, nbytes) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, nbytes) ((void)0)
#endif

enum { GUARD_NBYTES = 128, VECTOR_NBYTES = 32, MAX_BUFFERS = 128, POOL_NBYTES = 1 << 21 };

typedef struct buffer {
    uint8_t *start;
    size_t nbytes, slack_nbytes;
    const char *location;
} buffer;

typedef struct pool {
    _Alignas(VECTOR_NBYTES) uint8_t bytes[POOL_NBYTES];
    buffer buffers[MAX_BUFFERS];
    size_t used_nbytes, buffer_count;
} pool;

static pool *pool_of(hic_cpu cpu) {
    static pool pools[2];
    return &pools[cpu != HIC_CPU_PORTABLE];
}

/* No two guards are alike, so a kernel that copies one to another, or uses one, is found out. */
static void fill_guard(const uint8_t *address, uint8_t *guard) {
    uint64_t seed = (uintptr_t)address;
    random_fill(&seed, guard, GUARD_NBYTES);
}

static void set_guard(uint8_t *guard) {
    fill_guard(guard, guard);
    ASAN_POISON_MEMORY_REGION(guard, GUARD_NBYTES);
}

static bool is_intact(const uint8_t *guard) {
    uint8_t expected[GUARD_NBYTES];
    fill_guard(guard, expected);
    return memcmp(guard, expected, GUARD_NBYTES) == 0;
}

void clear_buffers(hic_cpu cpu) { pool_of(cpu)->used_nbytes = pool_of(cpu)->buffer_count = 0; }

void *new_buffer(trial *t, size_t nbytes, size_t slack_nbytes, size_t alignment,
                 const char *location) {
    pool *own = pool_of(t->cpu);
    const size_t offset =
        hic_round_up(own->used_nbytes + GUARD_NBYTES + below(t, VECTOR_NBYTES), alignment);
    const size_t whole_nbytes = nbytes + slack_nbytes;
    own->used_nbytes = offset + whole_nbytes + GUARD_NBYTES;
    if (own->buffer_count == MAX_BUFFERS || own->used_nbytes > POOL_NBYTES)
        fail_trial("%s: the harness has no room for this buffer", location);
    uint8_t *start = own->bytes + offset;
    own->buffers[own->buffer_count++] = (buffer){start, nbytes, slack_nbytes, location};
    random_fill(&t->seed, start, whole_nbytes);
    set_guard(start - GUARD_NBYTES);
    set_guard(start + whole_nbytes);
    return start;
}

void copy_to_buffer(trial *t, const void *bytes, size_t nbytes, const char *location) {
    memcpy(new_buffer(t, nbytes, 0, 1, location), bytes, nbytes);
}

void check_guards(hic_cpu cpu) {
    const pool *own = pool_of(cpu);
    ASAN_UNPOISON_MEMORY_REGION(own->bytes, own->used_nbytes);
    for (const buffer *b = own->buffers; b < own->buffers + own->buffer_count; b++) {
        if (!is_intact(b->start - GUARD_NBYTES))
            fail_trial("%s: a kernel wrote before the start of this buffer", b->location);
        if (!is_intact(b->start + b->nbytes + b->slack_nbytes))
            fail_trial("%s: a kernel wrote past the end of this buffer", b->location);
    }
}

static void compare_buffers(const buffer *portable, const buffer *vector) {
    if (portable->nbytes != vector->nbytes)
        fail_trial("%s: the portable kernel gives %zu bytes, its twin %zu", portable->location,
                   portable->nbytes, vector->nbytes);
    if (memcmp(portable->start, vector->start, portable->nbytes) == 0)
        return;
    size_t at = 0;
    while (portable->start[at] == vector->start[at])
        at++;
    fail_trial("%s: byte %zu of %zu is 0x%02x from the portable kernel, 0x%02x from its twin",
               portable->location, at, portable->nbytes, portable->start[at], vector->start[at]);
}

void compare_with_portable(hic_cpu cpu) {
    const pool *portable = pool_of(HIC_CPU_PORTABLE);
    const pool *vector = pool_of(cpu);
    for (size_t i = 0; i < HIC_MIN(portable->buffer_count, vector->buffer_count); i++)
        compare_buffers(&portable->buffers[i], &vector->buffers[i]);
    EXPECT(portable->buffer_count == vector->buffer_count);
}
