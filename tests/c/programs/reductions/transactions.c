// Steps that seem to commute, and do not.
// expect -D CASE=1: assertions=violated race-freedom=violated
// expect -D CASE=2: assertions=violated race-freedom=violated
// expect -D CASE=3: assertions=violated
// expect -D CASE=4: assertions=violated
// expect -D CASE=5: deadlock-freedom=violated
// expect -D CASE=6: assertions=violated race-freedom=holds
// expect -D CASE=7: assertions=holds deadlock-freedom=violated
// expect -D CASE=8: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=9: deadlock-freedom=unknown
// expect -D CASE=10: assertions=violated
#include "../rules/common.h"

#if CASE == 1
// An atomic section that blocks has still read.
THREAD(p) { ATOMIC(if (!x) sem_wait(&s)); assert(0); }
int main(void) { sem_init(&s, 0, 0); START(p, 0); x = 1; x = 0; }
#elif CASE == 2
THREAD(p) { ATOMIC(if (!__sync_fetch_and_add(&x, 1)) sem_wait(&s)); assert(0); }
int main(void) { sem_init(&s, 0, 0); START(p, 0); x = 1; x = 0; }
#elif CASE == 3
THREAD(p) { ATOMIC(if (!pthread_mutex_trylock(&m)) sem_wait(&s)); assert(0); }
int main(void) { sem_init(&s, 0, 0); START(p, 0); LOCKED(m, ); }
#elif CASE == 4
// A release may come after its object has gone.
THREAD(p) { LOCKED(*(pthread_mutex_t *)argument, sem_post(&s)); return 0; }
int main(void) {
    pthread_mutex_t *lock = malloc(sizeof *lock);
    pthread_mutex_init(lock, NULL);
    sem_init(&s, 0, 0);
    pthread_t thread = START(p, lock);
    sem_wait(&s);
    ATOMIC(free(lock));
    pthread_join(thread, NULL);
}
#elif CASE == 5
// To copy a semaphore is to poll it.
THREAD(p) { sem_t copy = s; sem_wait(&copy); return 0; }
int main(void) { sem_init(&s, 0, 1); pthread_t thread = START(p, 0); sem_wait(&s); sem_post(&s); pthread_join(thread, NULL); }
#elif CASE == 6
// Only one of two can join a thread.
pthread_t first;
THREAD(p) { return 0; }
THREAD(q) { pthread_join(first, NULL); x = 1; return 0; }
int main(void) { first = START(p, 0); pthread_t second = START(q, 0); pthread_join(first, NULL); x = 2; pthread_join(second, NULL); }
#elif CASE == 7
// The store is put off with the wait, and comes after a spin.
atomic_int ready;
THREAD(p) { ready = 1; return 0; }
THREAD(q) { while (!ready); x = 2; sem_wait(&s); return 0; }
int main(void) { sem_init(&s, 0, 0); BOTH(p, q); }
#elif CASE == 8
// A lock guards what comes after it in the same atomic section.
THREAD(p) { LOCKED(m, x = 1); return 0; }
int main(void) { pthread_t thread = START(p, 0); ATOMIC(LOCKED(m, x = 0)); pthread_join(thread, NULL); }
#elif CASE == 9
// A section that would block has still checked its pointer.
THREAD(p) { ATOMIC(*(int *)argument = 1; sem_wait(&s)); return 0; }
int main(void) { int *block = malloc(4); sem_init(&s, 0, 0); START(p, block); free(block); }
#elif CASE == 10
// To set one byte of a word gives the others a value.
THREAD(p) { *(char *)argument = 1; sem_post(&s); return 0; }
int main(void) { int *word = malloc(4); sem_init(&s, 0, 0); START(p, word); char next = ((char *)word)[1]; sem_wait(&s); if (next) x = 1; }
#endif
