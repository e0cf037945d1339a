// A lock between threads, and a way to let the others run.
#ifndef PLATFORM_THREAD_H
#define PLATFORM_THREAD_H

#include <pthread.h>

typedef struct {
    pthread_mutex_t mutex;
} Lock;

// The start value of a Lock, which needs no freeing.
#define LOCK_INITIALIZER                                                                           \
    { PTHREAD_MUTEX_INITIALIZER }

void lock_acquire(Lock *lock);
void lock_release(Lock *lock);

void thread_yield(void);

#endif
