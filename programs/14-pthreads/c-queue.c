// A queue on the heap, with a mutex and a condition variable
//
// A consumer that is woken must test again, since the other may have taken the item. With
// -D TEST=if it follows a null pointer.
//
// expect: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect --spurious: assertions=holds deadlock-freedom=holds race-freedom=holds
// expect -D TEST=if: assertions=violated race-freedom=holds

#include <pthread.h>
#include <stdlib.h>

#define CONSUMERS 2
#define TEST while

struct item {
    int number;
    struct item *next;
} *head, **tail = &head;

pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t not_empty = PTHREAD_COND_INITIALIZER;

void put(int number) {
    struct item *item = malloc(sizeof *item);
    *item = (struct item){number, NULL};
    pthread_mutex_lock(&lock);
    *tail = item;
    tail = &item->next;
    pthread_cond_signal(&not_empty);
    pthread_mutex_unlock(&lock);
}

void *consume(void *unused) {
    pthread_mutex_lock(&lock);
    TEST(head == NULL) {
        pthread_cond_wait(&not_empty, &lock);
    }
    struct item *item = head;
    head = item->next;
    if (head == NULL)
        tail = &head;
    pthread_mutex_unlock(&lock);
    free(item);
    return NULL;
}

int main(void) {
    pthread_t consumers[CONSUMERS];
    for (int i = 0; i < CONSUMERS; i++)
        pthread_create(&consumers[i], NULL, consume, NULL);
    for (int i = 0; i < CONSUMERS; i++)
        put(i);
    for (int i = 0; i < CONSUMERS; i++)
        pthread_join(consumers[i], NULL);
}
