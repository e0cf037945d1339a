// Every thread is handed the address of the same loop variable
//
// By the time that a thread reads its number, main may have moved on: two threads get one number,
// or one gets a number past the array. Each needs a variable of its own.
//
// expect: assertions=violated race-freedom=violated

#include <pthread.h>

#define WORKERS 2

int squares[WORKERS];

void *square(void *argument) {
    int number = *(int *)argument;
    squares[number] = number * number;
    return NULL;
}

int main(void) {
    pthread_t workers[WORKERS];
    int i;
    for (i = 0; i < WORKERS; i++)
        pthread_create(&workers[i], NULL, square, &i);
    for (int k = 0; k < WORKERS; k++)
        pthread_join(workers[k], NULL);
}
