// What is a race, and what is not.
// expect -D CASE=1: assertions=holds race-freedom=violated
// expect -D CASE=2: assertions=holds race-freedom=violated
// expect -D CASE=3: assertions=holds race-freedom=violated
// expect -D CASE=4: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=5: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=6: assertions=holds race-freedom=violated
// expect -D CASE=7: assertions=holds race-freedom=violated
// expect -D CASE=8: assertions=holds race-freedom=violated
// expect -D CASE=9: assertions=holds deadlock-freedom=holds race-freedom=holds
// outcomes -D CASE=10: x = 1 | 2
#include "common.h"

#if CASE == 1
THREAD(p) { x = 1; return 0; }
int main(void) { START(p, 0); sleep(10); return x; }
#elif CASE == 2
// What is only printed is still read.
THREAD(p) { x = 1; return 0; }
THREAD(q) { printf("%d", x); return 0; }
int main(void) { BOTH(p, q); }
#elif CASE == 3
THREAD(p) { LOCKED(m, x++); return 0; }
THREAD(q) { LOCKED(n, x++); return 0; }
int main(void) { BOTH(p, q); }
#elif CASE == 4
char bytes[2];
THREAD(p) { bytes[(long)argument] = 1; return 0; }
int main(void) { BOTH(p, p); }
#elif CASE == 5
atomic_int count;
THREAD(p) { count++; __sync_fetch_and_add(&x, 1); return 0; }
int main(void) { BOTH(p, p); assert(count == 2 && x == 2); }
#elif CASE == 6
THREAD(p) { __sync_fetch_and_add(&x, 1); return 0; }
THREAD(q) { y = x; return 0; }
int main(void) { BOTH(p, q); }
#elif CASE == 7
volatile int ready;
THREAD(p) { ready = 1; return 0; }
THREAD(q) { while (!ready); return 0; }
int main(void) { BOTH(p, q); }
#elif CASE == 8
char name[4];
THREAD(p) { strcpy(name, "ab"); return 0; }
THREAD(q) { puts(name); return 0; }
int main(void) { BOTH(p, q); }
#elif CASE == 9
THREAD(p) { ATOMIC(x++); return 0; }
int main(void) { BOTH(p, p); assert(x == 2); }
#elif CASE == 10
THREAD(p) { x++; return 0; }
int main(void) { BOTH(p, p); }
#endif
