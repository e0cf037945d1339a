// <pthread.h> and <semaphore.h>.
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    __vm_create(thread, argument, attributes && attributes->__mode, start);
    return 0;
}

int pthread_join(pthread_t thread, void **result) {
    const int code = unless_cancelled(__vm_join(thread));
    void *value = (void *)(long)__vm_argument();
    if (!code && result)
        *result = value;
    return code;
}

void pthread_exit(void *result) { __vm_finish(result); }
pthread_t pthread_self(void) { return __vm_self(); }
int pthread_equal(pthread_t one, pthread_t other) { return one == other; }
int pthread_detach(pthread_t thread) { return __vm_detach(thread); }
int pthread_cancel(pthread_t thread) { return __vm_cancel(thread), 0; }
void pthread_testcancel(void) { CANCELLATION_POINT(1); }
int sched_yield(void) { return __vm_pause(), 0; }
int pthread_yield(void) { return sched_yield(); }
int pthread_setconcurrency(int level) { return 0; }

int pthread_setcancelstate(int state, int *old) {
    if (__vm_cancels() && state)
        __vm_give_up("only deferred cancellation that is always enabled is modelled");
    if (old)
        *old = 0;
    return 0;
}

int pthread_setcanceltype(int type, int *old) { return pthread_setcancelstate(type, old); }

int pthread_once(pthread_once_t *once, void (*routine)(void)) {
    pthread_mutex_lock(&once->__lock);
    if (!once->__is_done)
        routine();
    once->__is_done = 1;
    return pthread_mutex_unlock(&once->__lock);
}

#define ATTRIBUTES(kind) \
    int pthread_##kind##_init(pthread_attr_t *attributes) { return attributes->__mode = 0; } \
    int pthread_##kind##_destroy(pthread_attr_t *attributes) { return 0; } \
    int pthread_##kind##_setpshared(pthread_attr_t *attributes, int is_shared) { return 0; }
ATTRIBUTES(attr) ATTRIBUTES(mutexattr) ATTRIBUTES(condattr) ATTRIBUTES(rwlockattr) ATTRIBUTES(barrierattr)
int pthread_attr_setdetachstate(pthread_attr_t *attributes, int state) { return attributes->__mode = state, 0; }
int pthread_attr_setscope(pthread_attr_t *attributes, int scope) { return 0; }
int pthread_attr_setstacksize(pthread_attr_t *attributes, size_t bytes) { return 0; }
int pthread_condattr_setclock(pthread_condattr_t *attributes, clockid_t clock) { return 0; }
int pthread_mutexattr_settype(pthread_mutexattr_t *attributes, int type) { return attributes->__mode = type, 0; }

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes) {
    return __vm_init(mutex, attributes ? attributes->__mode : 0, MUTEX), 0;
}
int pthread_mutex_destroy(pthread_mutex_t *mutex) { return __vm_destroy(mutex, 0, MUTEX), 0; }
int pthread_mutex_lock(pthread_mutex_t *mutex) { return __vm_lock(mutex, WAITS); }
int pthread_mutex_trylock(pthread_mutex_t *mutex) { return __vm_lock(mutex, TRIES); }
int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *end) { return __vm_lock(mutex, IS_TIMED); }
int pthread_mutex_unlock(pthread_mutex_t *mutex) { return __vm_unlock(mutex, 0, MUTEX); }

int pthread_spin_init(pthread_spinlock_t *lock, int is_shared) { return pthread_mutex_init(lock, NULL); }
int pthread_spin_destroy(pthread_spinlock_t *lock) { return pthread_mutex_destroy(lock); }
int pthread_spin_lock(pthread_spinlock_t *lock) { return pthread_mutex_lock(lock); }
int pthread_spin_trylock(pthread_spinlock_t *lock) { return pthread_mutex_trylock(lock); }
int pthread_spin_unlock(pthread_spinlock_t *lock) { return pthread_mutex_unlock(lock); }

int pthread_rwlock_init(pthread_rwlock_t *lock, const void *attributes) { return __vm_init(lock, 0, RWLOCK), 0; }
int pthread_rwlock_destroy(pthread_rwlock_t *lock) { return __vm_destroy(lock, 0, RWLOCK), 0; }
int pthread_rwlock_rdlock(pthread_rwlock_t *lock) { return __vm_rwlock(lock, WAITS, 0); }
int pthread_rwlock_wrlock(pthread_rwlock_t *lock) { return __vm_rwlock(lock, WAITS, 1); }
int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock) { return __vm_rwlock(lock, TRIES, 0); }
int pthread_rwlock_trywrlock(pthread_rwlock_t *lock) { return __vm_rwlock(lock, TRIES, 1); }
int pthread_rwlock_timedrdlock(pthread_rwlock_t *lock, const void *end) { return __vm_rwlock(lock, IS_TIMED, 0); }
int pthread_rwlock_timedwrlock(pthread_rwlock_t *lock, const void *end) { return __vm_rwlock(lock, IS_TIMED, 1); }
int pthread_rwlock_unlock(pthread_rwlock_t *lock) { return __vm_unlock(lock, 0, RWLOCK); }

int pthread_cond_init(pthread_cond_t *cond, const void *attributes) { return __vm_init(cond, 0, COND), 0; }
int pthread_cond_destroy(pthread_cond_t *cond) { return __vm_destroy(cond, 0, COND), 0; }
int pthread_cond_signal(pthread_cond_t *cond) { return __vm_signal(cond, 0), 0; }
int pthread_cond_broadcast(pthread_cond_t *cond) { return __vm_signal(cond, 1), 0; }
int pthread_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex) {
    return unless_cancelled(__vm_wait(cond, mutex, WAITS));
}
int pthread_cond_timedwait(pthread_cond_t *cond, pthread_mutex_t *mutex, const struct timespec *end) {
    return unless_cancelled(__vm_wait(cond, mutex, IS_TIMED));
}

int pthread_barrier_init(pthread_barrier_t *barrier, const void *attributes, unsigned count) {
    return (int)count > 0 ? __vm_init(barrier, count, BARRIER), 0 : EINVAL;
}
int pthread_barrier_destroy(pthread_barrier_t *barrier) { return __vm_destroy(barrier, 0, BARRIER), 0; }
int pthread_barrier_wait(pthread_barrier_t *barrier) { return __vm_barrier(barrier); }

int sem_init(sem_t *semaphore, int is_shared, unsigned tokens) {
    return (int)tokens >= 0 ? __vm_init(semaphore, tokens, SEMAPHORE), 0 : fail_with(EINVAL);
}
// It does nothing on Linux, and many a right program calls it while a thread still waits.
int sem_destroy(sem_t *semaphore) { return 0; }
int sem_wait(sem_t *semaphore) { return unless_cancelled(__vm_take(semaphore, WAITS)); }
int sem_trywait(sem_t *semaphore) { return fail_with(__vm_take(semaphore, TRIES)); }
int sem_timedwait(sem_t *semaphore, const struct timespec *end) {
    return fail_with(unless_cancelled(__vm_take(semaphore, IS_TIMED)));
}
int sem_post(sem_t *semaphore) { return __vm_post(semaphore), 0; }
int sem_getvalue(sem_t *semaphore, int *tokens) { return *tokens = __vm_tokens(semaphore), 0; }

// No named semaphore is left over from an earlier run.
static struct named {
    char *name; // NULL once it is unlinked
    sem_t *semaphore;
    struct named *next;
} *named_semaphores;
static pthread_mutex_t names_lock;

static struct named *find_named(const char *name) {
    struct named *entry = named_semaphores;
    while (entry && !(entry->name && !strcmp(entry->name, name)))
        entry = entry->next;
    return entry;
}

sem_t *__interleave_sem_open(const char *name, int flags, unsigned mode, unsigned tokens) {
    __vm_atomic();
    struct named *entry = find_named(name);
    const int code = !entry && !(flags & O_CREAT) ? ENOENT : entry && flags & O_CREAT && flags & O_EXCL ? EEXIST : 0;
    if (!entry && !code) {
        entry = malloc(sizeof *entry);
        entry->name = strdup(name);
        entry->semaphore = malloc(sizeof(sem_t));
        entry->semaphore->__tokens = tokens;
        entry->next = named_semaphores;
        named_semaphores = entry;
    }
    sem_t *semaphore = fail_with(code) ? SEM_FAILED : entry->semaphore;
    __vm_atomic_end();
    return semaphore;
}

int sem_close(sem_t *semaphore) { return 0; }

int sem_unlink(const char *name) {
    __vm_atomic();
    struct named *entry = find_named(name);
    if (entry)
        entry->name = NULL;
    __vm_atomic_end();
    return fail_with(entry ? 0 : ENOENT);
}
