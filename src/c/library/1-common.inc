// The C library, as far as it is modelled. The files of this folder are read as one, in the order of
// their names, and each function is inlined where a program calls it. Its steps have the line of that
// call. A name that starts with `__vm_` is an instruction: see lower/intrinsics.c.
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

// As in vm/model.h and vm/c/layout.h.
enum { SEMAPHORE, MUTEX, COND, RWLOCK = 4, BARRIER };
enum { WAITS, TRIES, IS_TIMED };

_Thread_local int __interleave_errno;

static int fail_with(int code) {
    if (code)
        errno = code;
    return code ? -1 : 0;
}

// `is_required` where POSIX says that a pending cancellation is acted on, and not only that it may be.
#define CANCELLATION_POINT(is_required) \
    if (__vm_cancels() && __vm_cancelled(is_required)) \
    pthread_exit(PTHREAD_CANCELED)

static int unless_cancelled(int code) {
    if (__vm_cancels() && code == ECANCELED)
        pthread_exit(PTHREAD_CANCELED);
    return code;
}

void __interleave_before_io(void) { CANCELLATION_POINT(0); }
