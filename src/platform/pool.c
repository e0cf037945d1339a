#include "platform/pool.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WATCH_MILLISECONDS = 50, EXIT_OUT_OF_MEMORY = 99 };

typedef struct {
    pid_t process; // 0 where the slot is free
    size_t job;
    size_t inherited; // resident bytes
    Text output;
} PoolSlot;

typedef struct {
    Arena *arena;
    const Pool *pool;
    PoolSlot *slots;
    struct pollfd *pipes; // beside each slot; -1 where it is free
    size_t started, running;
} PoolRun;

void pool_set_time_left(double seconds) {
    const time_t whole = (time_t)seconds;
    const struct itimerval timer = {
        .it_value = {whole, (suseconds_t)((seconds - (double)whole) * 1e6)}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

// Watched from outside, since a cap on address space would count what is only reserved.
static size_t resident_bytes(pid_t process) {
    char text[128] = "";
    snprintf(text, sizeof text, "/proc/%ld/statm", (long)process);
    const int descriptor = open(text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return 0;
    const ssize_t length = read(descriptor, text, sizeof text - 1);
    close(descriptor);
    text[length > 0 ? length : 0] = '\0';
    char *second;
    strtoull(text, &second, 10);
    return (size_t)strtoull(second, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
}

typedef struct {
    const PoolRun *running;
    int descriptor;
} PoolJob;

static void work(void *context) {
    const PoolJob *job = context;
    const Pool *pool = job->running->pool;
    pool->work(job->running->arena, job->running->started, job->descriptor, pool->context);
}

static _Noreturn void become_job(const PoolRun *running, int descriptor, pid_t parent) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    // Whoever started the grader may have left the alarm ignored or blocked.
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGALRM, SIG_DFL);
    pool_set_time_left(running->pool->seconds);
    PoolJob job = {running, descriptor};
    _exit(arena_try(running->arena, work, &job) ? EXIT_SUCCESS : EXIT_OUT_OF_MEMORY);
}

static int start(PoolRun *running, size_t slot) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return errno;
    const pid_t parent = getpid();
    const pid_t process = fork();
    if (process == 0)
        become_job(running, ends[1], parent);
    const int error = process < 0 ? errno : 0;
    close(ends[1]);
    if (error) {
        close(ends[0]);
        return error;
    }
    running->pipes[slot] = (struct pollfd){.fd = ends[0], .events = POLLIN};
    running->slots[slot] = (PoolSlot){process, running->started++, resident_bytes(parent),
                                      (Text){.arena = arena_create_child(running->arena)}};
    running->running++;
    return 0;
}

static JobEnd end_of(int status) {
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
        return JOB_OUT_OF_TIME;
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_OUT_OF_MEMORY)
        return JOB_OUT_OF_MEMORY;
    return status ? JOB_CRASHED : JOB_FINISHED;
}

// JOB_FINISHED is for a job that closed its pipe; any other `cause` ends it now.
static void finish(PoolRun *running, size_t index, JobEnd cause) {
    PoolSlot *slot = &running->slots[index];
    if (cause != JOB_FINISHED)
        kill(slot->process, SIGKILL);
    int status = 0;
    while (waitpid(slot->process, &status, 0) < 0 && errno == EINTR)
        continue;
    close(running->pipes[index].fd);
    running->pipes[index].fd = -1;
    running->pool->collect(slot->job, cause == JOB_FINISHED ? end_of(status) : cause, &slot->output,
                           running->pool->context);
    arena_destroy(slot->output.arena);
    *slot = (PoolSlot){0};
    running->running--;
}

static void poll_slot(PoolRun *running, size_t index) {
    PoolSlot *slot = &running->slots[index];
    if (!running->pipes[index].revents) {
        if (resident_bytes(slot->process) > slot->inherited + running->pool->memory)
            finish(running, index, JOB_OUT_OF_MEMORY);
        return;
    }
    char block[65536];
    const ssize_t count = read(running->pipes[index].fd, block, sizeof block);
    if (count > 0)
        text_add_bytes(&slot->output, block, (size_t)count);
    if (slot->output.length > running->pool->output)
        finish(running, index, JOB_FLOODED);
    else if (count == 0 || (count < 0 && errno != EINTR))
        finish(running, index, JOB_FINISHED);
}

// A job that cannot start is tried again once another has ended.
static int fill_slots(PoolRun *running) {
    const Pool *pool = running->pool;
    int error = 0;
    for (size_t i = 0; i < pool->at_once && running->started < pool->job_count && !error; i++)
        if (!running->slots[i].process)
            error = start(running, i);
    return running->running ? 0 : error;
}

int pool_run(Arena *arena, const Pool *pool) {
    PoolRun running = {.arena = arena,
                       .pool = pool,
                       .slots = ARENA_ARRAY(arena, PoolSlot, pool->at_once),
                       .pipes = ARENA_ARRAY(arena, struct pollfd, pool->at_once)};
    for (size_t i = 0; i < pool->at_once; i++)
        running.pipes[i].fd = -1;
    signal(SIGCHLD, SIG_DFL); // if it is ignored, how a job ended is lost
    while (running.running || running.started < pool->job_count) {
        const int error = fill_slots(&running);
        if (error)
            return error;
        if (poll(running.pipes, pool->at_once, WATCH_MILLISECONDS) < 0 && errno != EINTR)
            return errno;
        for (size_t i = 0; i < pool->at_once; i++)
            if (running.slots[i].process)
                poll_slot(&running, i);
    }
    return 0;
}
