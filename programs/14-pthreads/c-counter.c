// Two threads add to a counter with no lock, in real C
//
// The program asserts nothing, but its two threads can be about to touch the counter at once. That
// is a data race. Repaired in c-counter-mutex.
//
// expect: assertions=holds deadlock-freedom=holds race-freedom=violated
// outcomes -D ROUNDS=2: counter = 2 | 3 | 4

#include <pthread.h>
#include <stdio.h>

#define ROUNDS 3

long counter;

void *count(void *unused) {
    for (int i = 0; i < ROUNDS; i++)
        counter++;
    return NULL;
}

int main(void) {
    pthread_t first, second;
    pthread_create(&first, NULL, count, NULL);
    pthread_create(&second, NULL, count, NULL);
    pthread_join(first, NULL);
    pthread_join(second, NULL);
    printf("%ld\n", counter);
}
