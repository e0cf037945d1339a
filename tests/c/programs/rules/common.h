#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

void __VERIFIER_atomic_begin(void), __VERIFIER_atomic_end(void), __VERIFIER_assume(int);
int __VERIFIER_nondet_int(void);

#define THREAD(name) void *name(void *argument)
#define START(name, argument) ({ pthread_t t; pthread_create(&t, NULL, name, (void *)(argument)); t; })
#define BOTH(one, other) ({ pthread_t a = START(one, 0), b = START(other, 1); pthread_join(a, NULL); pthread_join(b, NULL); })
#define LOCKED(mutex, work) ({ pthread_mutex_lock(&mutex); work; pthread_mutex_unlock(&mutex); })
#define ATOMIC(work) ({ __VERIFIER_atomic_begin(); work; __VERIFIER_atomic_end(); })

int x, y;
sem_t s;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER, n = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;
