// Philosophers who all take the left fork first can deadlock
//
// The sleep makes it rare, and no less possible. With -D ORDERED=1 each takes the fork with the
// lower number first.
//
// expect: assertions=holds deadlock-freedom=violated race-freedom=holds
// expect -D ORDERED=1: assertions=holds deadlock-freedom=holds race-freedom=holds

#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#define SEATS 3
#define ORDERED 0

pthread_mutex_t forks[SEATS];

void *dine(void *argument) {
    long left = (long)argument, right = (left + 1) % SEATS;
    long first = ORDERED && right < left ? right : left, second = left + right - first;
    pthread_mutex_lock(&forks[first]);
    pthread_mutex_lock(&forks[second]);
    printf("%ld eats\n", left);
    pthread_mutex_unlock(&forks[second]);
    pthread_mutex_unlock(&forks[first]);
    return NULL;
}

int main(void) {
    pthread_t diners[SEATS];
    for (int i = 0; i < SEATS; i++)
        pthread_mutex_init(&forks[i], NULL);
    for (long i = 0; i < SEATS; i++) {
        pthread_create(&diners[i], NULL, dine, (void *)i);
        sleep(1);
    }
    for (int i = 0; i < SEATS; i++)
        pthread_join(diners[i], NULL);
}
