#include "base/platform/threads.h"

#include <process.h>

#include "base/platform/windows/win32.h"

_Static_assert(sizeof(hic_mutex) == sizeof(SRWLOCK), "a mutex stands for an SRWLOCK");
_Static_assert(sizeof(hic_condition) == sizeof(CONDITION_VARIABLE), "and a condition likewise");

void hic_mutex_lock(hic_mutex *mutex) { AcquireSRWLockExclusive((SRWLOCK *)mutex); }
void hic_mutex_unlock(hic_mutex *mutex) { ReleaseSRWLockExclusive((SRWLOCK *)mutex); }
void hic_mutex_destroy(hic_mutex *mutex) { (void)mutex; }

void hic_condition_wait(hic_condition *condition, hic_mutex *mutex) {
    SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)mutex, INFINITE, 0);
}
void hic_condition_signal(hic_condition *condition) {
    WakeConditionVariable((CONDITION_VARIABLE *)condition);
}
void hic_condition_broadcast(hic_condition *condition) {
    WakeAllConditionVariable((CONDITION_VARIABLE *)condition);
}
void hic_condition_destroy(hic_condition *condition) { (void)condition; }

static unsigned __stdcall enter(void *started) {
    const hic_thread *thread = started;
    thread->run(thread->context);
    return 0;
}

bool hic_thread_start(hic_thread *thread, void (*run)(void *context), void *context) {
    *thread = (hic_thread){.run = run, .context = context};
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the C library gives a handle as an integer */
    thread->handle = (HANDLE)_beginthreadex(NULL, HIC_STACK_NBYTES, enter, thread,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return thread->handle != NULL;
}

void hic_thread_join(hic_thread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}

void hic_sleep(unsigned milliseconds) { Sleep(milliseconds); }

unsigned hic_cpu_count(void) {
    DWORD_PTR allowed, all;
    unsigned count = 0;
    if (GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all))
        for (; allowed; allowed >>= 1)
            count += allowed & 1;
    /* The mask is empty for a process that spans several groups of 64. */
    if (!count)
        count = GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    return count ? count : 1;
}

uint32_t hic_process_id(void) { return GetCurrentProcessId(); }
