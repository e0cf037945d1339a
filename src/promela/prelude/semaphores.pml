typedef Semaphore { int tokens; chan sleepers = [PROCESSES] of { byte } }

inline sem_wait(SEM, POLICY) {
    if
    :: SEM.tokens > 0 -> SEM.tokens--
    :: else -> sleep_in(SEM.sleepers, POLICY)
    fi
}

inline sem_post(SEM, POLICY, BINARY) {
    if
    :: len(SEM.sleepers) > 0 -> wake_one(SEM.sleepers, POLICY); woken = 0
    :: else -> SEM.tokens = (BINARY -> 1 : SEM.tokens + 1)
    fi
}

inline sem_init(SEM, COUNT, BINARY) {
    assert(COUNT >= 0 && (!BINARY || COUNT <= 1) && len(SEM.sleepers) == 0);
    SEM.tokens = COUNT
}
