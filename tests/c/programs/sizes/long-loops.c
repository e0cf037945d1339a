// Loops that are too long to search round by round.
// expect -D CASE=1: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=2: race-freedom=violated
// expect -D CASE=3: deadlock-freedom=violated
// expect -D CASE=4: deadlock-freedom=violated
// expect -D CASE=5: assertions=holds deadlock-freedom=holds race-freedom=holds
#include "../rules/common.h"

#if CASE == 1
THREAD(p) { for (int i = 0; i < 1000000; i++) LOCKED(m, x++); return 0; }
int main(void) { BOTH(p, p); printf("%d", x); }
#elif CASE == 2
THREAD(p) { for (int i = 0; i < 1000000; i++) x++; return 0; }
int main(void) { BOTH(p, p); printf("%d", x); }
#elif CASE == 3
// This counter does not move.
THREAD(p) { for (int i = 0; i < 100000; i += (char)256) LOCKED(m, ); sem_post(&s); return 0; }
int main(void) { sem_init(&s, 0, 0); START(p, 0); sem_wait(&s); }
#elif CASE == 4
// One round too few is not the same as any number of rounds.
THREAD(p) { for (int i = 0; i < 299; i++) sem_post(&s); return 0; }
THREAD(q) { for (int i = 0; i < 300; i++) sem_wait(&s); return 0; }
int main(void) { sem_init(&s, 0, 0); BOTH(p, q); }
#elif CASE == 5
// The size of this array is seen only late in a run.
char text[4000];
THREAD(p) { for (int i = 1; i < 4000; i++) text[i] = text[i - 1]; int row[x + 3]; row[2] = strlen(text); return 0; }
THREAD(q) { return 0; }
int main(void) { BOTH(p, q); }
#endif
