#include "platform/team.h"

#include "platform/resources.h"

void team_init(Team *team, uint32_t size) {
    *team = (Team){.size = size < MAX_THREADS ? size : MAX_THREADS,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .work_posted = PTHREAD_COND_INITIALIZER,
                   .work_done = PTHREAD_COND_INITIALIZER};
}

static void *serve(void *argument) {
    Team *team = argument;
    pthread_mutex_lock(&team->lock);
    const uint32_t member = ++team->numbered;
    for (uint64_t served = 0;; served = team->round) {
        while (team->round == served)
            pthread_cond_wait(&team->work_posted, &team->lock);
        if (!team->work)
            break;
        pthread_mutex_unlock(&team->lock);
        team->work(team->context, member);
        pthread_mutex_lock(&team->lock);
        if (--team->busy == 0)
            pthread_cond_signal(&team->work_done);
    }
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

static void post(Team *team, TeamWork work, void *context) {
    pthread_mutex_lock(&team->lock);
    team->work = work;
    team->context = context;
    team->busy = team->started;
    team->round++;
    pthread_cond_broadcast(&team->work_posted);
    pthread_mutex_unlock(&team->lock);
}

void team_run(Team *team, TeamWork work, void *context) {
    while (team->started + 1 < team->size)
        if (pthread_create(&team->threads[team->started], NULL, serve, team) == 0)
            team->started++;
        else
            team->size = team->started + 1;
    post(team, work, context);
    work(context, 0);
    pthread_mutex_lock(&team->lock);
    while (team->busy)
        pthread_cond_wait(&team->work_done, &team->lock);
    pthread_mutex_unlock(&team->lock);
}

void team_destroy(Team *team) {
    post(team, NULL, NULL);
    for (uint32_t i = 0; i < team->started; i++)
        pthread_join(team->threads[i], NULL);
    pthread_cond_destroy(&team->work_posted);
    pthread_cond_destroy(&team->work_done);
    pthread_mutex_destroy(&team->lock);
}
