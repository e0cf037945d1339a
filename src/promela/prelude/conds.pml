typedef Cond { chan sleepers = [PROCESSES] of { byte } }

int kept_relocks[PROCESSES + 1];

inline cond_wait(COND, COND_POLICY, LOCK, LOCK_POLICY) {
    assert(LOCK.owner == _pid);
    kept_relocks[_pid] = LOCK.relocks;
    LOCK.relocks = 0;
    sleep_in(COND.sleepers, COND_POLICY);
    hand_on(LOCK, LOCK_POLICY)
}

inline cond_resume(LOCK) {
    LOCK.relocks = kept_relocks[_pid];
    kept_relocks[_pid] = 0
}

inline cond_signal(COND, POLICY) {
    if
    :: len(COND.sleepers) > 0 -> wake_one(COND.sleepers, POLICY); woken = 0
    :: else -> skip
    fi
}

inline cond_broadcast(COND) {
    skip;
    do
    :: len(COND.sleepers) > 0 -> wake_one(COND.sleepers, STRONG)
    :: else -> break
    od;
    woken = 0
}

inline hoare_signal(COND, POLICY, LOCK) {
    if
    :: len(COND.sleepers) > 0 ->
        wake_one(COND.sleepers, POLICY);
        LOCK.owner = woken;
        woken = 0;
        below[_pid] = LOCK.signaller;
        LOCK.signaller = _pid;
        asleep[_pid] = true
    :: else -> skip
    fi
}
