// A mutex guards the counter, however many rounds there are
//
// The counter is only printed, so a check can leave its value out, and let each loop go on or stop
// at will. With -D ROUNDS=1000000 the proof takes no longer.
//
// expect: assertions=holds deadlock-freedom=holds race-freedom=holds
// outcomes: counter = 6

#include <pthread.h>
#include <stdio.h>

#define ROUNDS 3

long counter;
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void *count(void *unused) {
    for (int i = 0; i < ROUNDS; i++) {
        pthread_mutex_lock(&lock);
        counter++;
        pthread_mutex_unlock(&lock);
    }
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
