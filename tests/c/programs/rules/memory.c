// Errors of memory and of arithmetic, and values from outside.
// expect -D CASE=1: assertions=violated
// expect -D CASE=2: assertions=violated
// expect -D CASE=3: assertions=violated
// expect -D CASE=4: assertions=violated
// expect -D CASE=5: assertions=violated
// expect -D CASE=6: assertions=violated
// expect -D CASE=7: assertions=violated
// expect -D CASE=8: assertions=violated
// expect -D CASE=9: assertions=violated
// expect -D CASE=10: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=11: assertions=violated
// expect -D CASE=12: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=13: assertions=violated
// expect -D CASE=14: assertions=unknown
// expect -D CASE=15: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=16: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D CASE=17: assertions=holds deadlock-freedom=holds race-freedom=holds
#include "common.h"

#if CASE == 1
THREAD(p) { int *none = argument; *none = 1; return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 2
THREAD(p) { int *block = malloc(8); block[2] = 1; return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 3
THREAD(p) { int *block = malloc(8); free(block); free(block); return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 4
THREAD(p) { int *old = malloc(4); free(old); int *next = malloc(4); *next = 1; x = *old; return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 5
THREAD(p) { x = *(int *)argument; return 0; }
pthread_t start(void) { int local = 1; return START(p, &local); }
int main(void) { pthread_join(start(), NULL); }
#elif CASE == 6
THREAD(p) { struct { int items[2], after; } both = {0}; both.items[x + 2] = 1; return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 7
THREAD(p) { int length = x + 2, items[length]; items[length] = 1; return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 8
THREAD(p) { int unset; if (unset) x = 1; return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 9
THREAD(p) { x = 2147483647; x++; return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 10
THREAD(p) { unsigned char small = 255; small++; assert(small == 0 && 0U - 1 == 4294967295U); return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 11
THREAD(p) { assert(rand() % 100 != 37); return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 12
THREAD(p) { usleep(rand()); assert(rand() % 6 < 6); return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 13
THREAD(p) { int drawn = __VERIFIER_nondet_int(); __VERIFIER_assume(drawn > 2 && drawn < 50); assert(drawn != 41); return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 14
// No pool is large enough for this list.
struct link { struct link *next; } *list;
THREAD(p) { for (;;) { struct link *first = malloc(sizeof *first); first->next = list; list = first; } return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 15
// Bytes that were never set stay apart from those beside them.
struct entry { char name[5]; short key; };
int compare(const void *a, const void *b) { return ((struct entry *)a)->key - ((struct entry *)b)->key; }
THREAD(p) { struct entry all[2];
    for (int i = 0; i < 2; i++) { all[i].key = -i; sprintf(all[i].name, "%d", i); }
    qsort(all, 2, sizeof *all, compare); assert(!strcmp(all[0].name, "1"));
    char text[6] = "abcde"; memmove(text + 2, text, 3); assert(!strcmp(text, "ababc")); return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 16
struct nested { int a; struct { char b; union { short c; char d[2]; }; }; struct {} none[1000000000]; };
THREAD(p) { struct nested first = {1, 2, 3}, second = first; assert(second.c == 3); return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#elif CASE == 17
// Two blocks are in use at once, and one at the end.
THREAD(p) { int *items = NULL; for (int i = 0; i < 3; i++) { items = realloc(items, (i + 1) * sizeof *items); items[i] = i; } return 0; }
int main(void) { pthread_join(START(p, 0), NULL); }
#endif
