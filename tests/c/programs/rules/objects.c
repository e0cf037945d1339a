// Mutexes, conds, semaphores, barriers and read-write locks, as POSIX has them.
// expect -D CASE=1: assertions=violated
// expect -D CASE=2: assertions=violated
// expect -D CASE=3: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=4: assertions=violated
// expect -D CASE=5: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=5 --spurious: assertions=violated
// expect -D CASE=6: assertions=violated
// expect -D CASE=7: assertions=violated
// expect -D CASE=8: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=9: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=10: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=11: assertions=holds deadlock-freedom=violated
// expect -D CASE=12: assertions=holds race-freedom=violated
// expect -D CASE=13: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=14: assertions=holds deadlock-freedom=holds race-freedom=holds
#include "common.h"

#if CASE == 1
THREAD(p) { pthread_mutex_unlock(&m); return 0; }
int main(void) { pthread_mutex_lock(&m); pthread_join(START(p, 0), NULL); }
#elif CASE == 2
THREAD(p) { pthread_cond_wait(&c, &m); return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 3
THREAD(p) { LOCKED(m, LOCKED(m, x++)); return 0; }
int main(void) {
    pthread_mutexattr_t kind;
    pthread_mutexattr_init(&kind);
    pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&m, &kind);
    BOTH(p, p);
}
#elif CASE == 4
THREAD(p) { assert(!pthread_mutex_trylock(&m)); pthread_mutex_unlock(&m); return 0; }
int main(void) { BOTH(p, p); }
#elif CASE == 5
THREAD(p) { LOCKED(m, if (!x) pthread_cond_wait(&c, &m); assert(x)); return 0; }
THREAD(q) { LOCKED(m, x = 1; pthread_cond_signal(&c)); return 0; }
int main(void) { BOTH(p, q); }
#elif CASE == 6
// A signal may wake the later of two sleepers.
THREAD(p) { LOCKED(m, int place = x++; pthread_cond_wait(&c, &m); assert(place == 0)); exit(0); }
int main(void) { START(p, 0); START(p, 0); for (int sent = 0; !sent;) LOCKED(m, if ((sent = x == 2)) pthread_cond_signal(&c)); pthread_exit(NULL); }
#elif CASE == 7
THREAD(p) { sem_post(&s); return 0; }
int main(void) { struct timespec end = {9999}; sem_init(&s, 0, 0); START(p, 0); assert(sem_timedwait(&s, &end) == 0); }
#elif CASE == 8
THREAD(p) { if (sem_trywait(&s)) assert(errno == EAGAIN); else x++; return 0; }
int main(void) { sem_init(&s, 0, 1); BOTH(p, p); sem_getvalue(&s, &y); assert(x == 1 && y == 0); }
#elif CASE == 9
// The call in an assertion is made.
THREAD(p) { assert(sem_wait(&s) == 0); x++; assert(sem_post(&s) == 0); return 0; }
int main(void) { sem_init(&s, 0, 1); BOTH(p, p); assert(x == 2); }
#elif CASE == 10
pthread_barrier_t barrier;
THREAD(p) { if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD) x++; return 0; }
int main(void) { pthread_barrier_init(&barrier, NULL, 2); BOTH(p, p); assert(x == 1); }
#elif CASE == 11
pthread_barrier_t barrier;
THREAD(p) { pthread_barrier_wait(&barrier); return 0; }
int main(void) { pthread_barrier_init(&barrier, NULL, 3); BOTH(p, p); }
#elif CASE == 12
pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
THREAD(p) { pthread_rwlock_rdlock(&lock); x++; pthread_rwlock_unlock(&lock); return 0; }
int main(void) { BOTH(p, p); }
#elif CASE == 13
pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
THREAD(p) { pthread_rwlock_wrlock(&lock); x++; pthread_rwlock_unlock(&lock); return 0; }
THREAD(q) { pthread_rwlock_rdlock(&lock); y = x; pthread_rwlock_unlock(&lock); return 0; }
int main(void) { BOTH(p, q); }
#elif CASE == 14
pthread_spinlock_t lock;
THREAD(p) { pthread_spin_lock(&lock); x++; pthread_spin_unlock(&lock); return 0; }
int main(void) { pthread_spin_init(&lock, 0); BOTH(p, p); assert(x == 2); }
#endif
