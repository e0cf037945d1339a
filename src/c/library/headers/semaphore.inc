#pragma once
#include <time.h>
typedef struct __interleave_semaphore {
    int __tokens;
} sem_t;
#define SEM_FAILED ((sem_t *)0)
int sem_init(sem_t *, int, unsigned), sem_destroy(sem_t *), sem_wait(sem_t *), sem_trywait(sem_t *),
    sem_timedwait(sem_t *, const struct timespec *), sem_post(sem_t *), sem_getvalue(sem_t *, int *);
sem_t *sem_open(const char *, int, ...);
