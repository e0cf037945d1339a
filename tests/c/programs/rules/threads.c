// How threads start and end.
// expect -D CASE=1: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=2: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=3: assertions=holds deadlock-freedom=violated
// expect -D CASE=4: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=5: assertions=holds deadlock-freedom=violated
// expect -D CASE=6: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=7: assertions=violated
// expect -D CASE=8: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=9: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=10: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=11: assertions=holds deadlock-freedom=violated
// expect -D CASE=12: termination=violated deadlock-freedom=holds
// expect -D CASE=13: assertions=unknown
#include "common.h"

#if CASE == 1
THREAD(p) { pthread_exit((void *)7); }
int main(void) { void *result; pthread_join(START(p, 0), &result); assert((long)result == 7); }
#elif CASE == 2
// To return from main ends a thread that is blocked.
THREAD(p) { sem_wait(&s); return 0; }
int main(void) { sem_init(&s, 0, 0); START(p, 0); }
#elif CASE == 3
THREAD(p) { sem_wait(&s); return 0; }
int main(void) { sem_init(&s, 0, 0); START(p, 0); pthread_exit(NULL); }
#elif CASE == 4
// A detached thread is a daemon.
THREAD(p) { sem_wait(&s); return 0; }
int main(void) { sem_init(&s, 0, 0); pthread_detach(START(p, 0)); for (;;) x = !x; }
#elif CASE == 5
THREAD(p) { sem_wait(&s); return 0; }
int main(void) { sem_init(&s, 0, 0); START(p, 0); for (;;) x = !x; }
#elif CASE == 6
THREAD(p) { exit(0); }
int main(void) { pthread_join(START(p, 0), NULL); assert(0); }
#elif CASE == 7
THREAD(p) { return 0; }
int main(void) { pthread_t t = START(p, 0); pthread_join(t, NULL); pthread_join(t, NULL); }
#elif CASE == 8
THREAD(p) { return (void *)pthread_self(); }
int main(void) { void *self; pthread_t t = START(p, 0); pthread_join(t, &self); assert(pthread_equal(t, (pthread_t)self)); }
#elif CASE == 9
THREAD(p) { for (;;) sem_wait(&s); }
int main(void) { sem_init(&s, 0, 1); pthread_t t = START(p, 0); pthread_cancel(t); pthread_join(t, NULL); }
#elif CASE == 10
_Thread_local int own;
THREAD(p) { own++; assert(own == 1); return 0; }
int main(void) { BOTH(p, p); }
#elif CASE == 11
// No exit excuses a cycle of mutexes.
THREAD(p) { LOCKED(m, LOCKED(n, )); return 0; }
THREAD(q) { LOCKED(n, LOCKED(m, )); return 0; }
int main(void) { START(p, 0); START(q, 0); sleep(1); }
#elif CASE == 12
THREAD(p) { for (;;) x = !x; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 13
// A loop that touches nothing shared is no error.
THREAD(p) { int going = 1; while (going) going = 2; return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#endif
