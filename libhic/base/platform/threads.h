/* Threads, their locks, and the process that they belong to. */
#ifndef HIC_BASE_PLATFORM_THREADS_H
#define HIC_BASE_PLATFORM_THREADS_H

#include <stdbool.h>
#include <stdint.h>

#ifndef _WIN32
#include <pthread.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif

#ifdef _WIN32
/* An SRWLOCK, a CONDITION_VARIABLE and a HANDLE, without the many names of windows.h. */
typedef void *hic_mutex, *hic_condition, *hic_thread_handle;
#define HIC_MUTEX_INIT 0
#define HIC_CONDITION_INIT 0
#else
typedef pthread_mutex_t hic_mutex;
typedef pthread_cond_t hic_condition;
typedef pthread_t hic_thread_handle;
#define HIC_MUTEX_INIT PTHREAD_MUTEX_INITIALIZER
#define HIC_CONDITION_INIT PTHREAD_COND_INITIALIZER
#endif

void hic_mutex_lock(hic_mutex *mutex);
void hic_mutex_unlock(hic_mutex *mutex);
void hic_mutex_destroy(hic_mutex *mutex);

/* May end without a signal. */
void hic_condition_wait(hic_condition *condition, hic_mutex *mutex);
void hic_condition_signal(hic_condition *condition);
void hic_condition_broadcast(hic_condition *condition);
void hic_condition_destroy(hic_condition *condition);

/* What glibc gives. musl, macOS and Windows give less than PROJ and the encoders count on. */
enum { HIC_STACK_NBYTES = 8 << 20 };

/* It must stay in place until it is joined. */
typedef struct hic_thread {
    void (*run)(void *context);
    void *context;
    hic_thread_handle handle;
} hic_thread;

bool hic_thread_start(hic_thread *thread, void (*run)(void *context), void *context);
void hic_thread_join(hic_thread *thread);

void hic_sleep(unsigned milliseconds);
/* The processors that this process may use. */
unsigned hic_cpu_count(void);
uint32_t hic_process_id(void);

#ifdef __cplusplus
}
#endif

#endif
