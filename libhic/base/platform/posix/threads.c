#define _GNU_SOURCE /* NOLINT: the name by which glibc offers sched_getaffinity */
#include "base/platform/threads.h"

#include <sched.h>
#include <time.h>
#include <unistd.h>

void hic_mutex_lock(hic_mutex *mutex) { pthread_mutex_lock(mutex); }
void hic_mutex_unlock(hic_mutex *mutex) { pthread_mutex_unlock(mutex); }
void hic_mutex_destroy(hic_mutex *mutex) { pthread_mutex_destroy(mutex); }

void hic_condition_wait(hic_condition *condition, hic_mutex *mutex) {
    pthread_cond_wait(condition, mutex);
}
void hic_condition_signal(hic_condition *condition) { pthread_cond_signal(condition); }
void hic_condition_broadcast(hic_condition *condition) { pthread_cond_broadcast(condition); }
void hic_condition_destroy(hic_condition *condition) { pthread_cond_destroy(condition); }

static void *enter(void *started) {
    const hic_thread *thread = started;
    thread->run(thread->context);
    return NULL;
}

bool hic_thread_start(hic_thread *thread, void (*run)(void *context), void *context) {
    *thread = (hic_thread){.run = run, .context = context};
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, HIC_STACK_NBYTES);
    const bool is_started = pthread_create(&thread->handle, &attributes, enter, thread) == 0;
    pthread_attr_destroy(&attributes);
    return is_started;
}

void hic_thread_join(hic_thread *thread) { pthread_join(thread->handle, NULL); }

void hic_sleep(unsigned milliseconds) {
    nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000L}, NULL);
}

unsigned hic_cpu_count(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (unsigned)count : 1;
}

uint32_t hic_process_id(void) { return (uint32_t)getpid(); }
