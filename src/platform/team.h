// Threads that all run one function, and then wait for the next. They start on first use, so a
// small search never pays for them.
#ifndef PLATFORM_TEAM_H
#define PLATFORM_TEAM_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

#include "platform/resources.h"

typedef void (*TeamWork)(void *context, uint32_t member);

typedef struct {
    uint32_t size;    // with the caller; lowered if a thread cannot be started
    uint32_t started; // threads, without the caller
    pthread_t threads[MAX_THREADS];
    pthread_mutex_t lock;
    pthread_cond_t work_posted, work_done;
    TeamWork work; // NULL tells the threads to end
    void *context;
    uint64_t round;
    uint32_t numbered, busy;
} Team;

void team_init(Team *team, uint32_t size);
void team_destroy(Team *team);

// Runs work(context, 0) here and work(context, 1..) on the threads. What happened before the call
// is visible to all of them, and what they did is visible after it.
void team_run(Team *team, TeamWork work, void *context);

#endif
