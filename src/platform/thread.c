#include "platform/thread.h"

#include <sched.h>

void lock_acquire(Lock *lock) {
    pthread_mutex_lock(&lock->mutex);
}

void lock_release(Lock *lock) {
    pthread_mutex_unlock(&lock->mutex);
}

void thread_yield(void) {
    sched_yield();
}
