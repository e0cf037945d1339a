/* A call that blocks joins a queue and sets asleep[_pid]. Its next step waits to be woken. */
#define STRONG 0 /* the oldest sleeper is woken */
#define WEAK   1 /* any sleeper is woken */
#define BUSY   2 /* nobody sleeps: the step waits until it can succeed */

bool asleep[PROCESSES + 1];
byte woken, passed_over; /* 0 between steps */
chan skipped = [PROCESSES] of { byte };

inline sleep_in(QUEUE, POLICY) {
    asleep[_pid] = true;
    if
    :: POLICY == WEAK -> QUEUE!!_pid /* sorted, since the order means nothing */
    :: else -> QUEUE!_pid
    fi
}

/* Leaves the sleeper's number in `woken`. The queue must not be empty. */
inline wake_one(QUEUE, POLICY) {
    QUEUE?woken;
    do
    :: POLICY == WEAK && len(QUEUE) > 0 -> skipped!woken; QUEUE?woken
    :: true -> break
    od;
    do
    :: len(skipped) > 0 -> skipped?passed_over; QUEUE!!passed_over; passed_over = 0
    :: else -> break
    od;
    asleep[woken] = false
}
