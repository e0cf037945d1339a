/* Mutexes and monitors. Suspended Hoare signallers form a stack, linked by `below`. */
#define NOBODY 255
#define can_lock(LOCK, RECURSIVE) (LOCK.owner == NOBODY || (RECURSIVE && LOCK.owner == _pid))

typedef Lock {
    byte owner = NOBODY;
    byte signaller = NOBODY;
    int relocks;
    chan sleepers = [PROCESSES] of { byte }
}

byte below[PROCESSES + 1];

inline mutex_lock(LOCK, POLICY, RECURSIVE) {
    if
    :: LOCK.owner == NOBODY -> LOCK.owner = _pid
    :: RECURSIVE && LOCK.owner == _pid -> LOCK.relocks++
    :: else -> sleep_in(LOCK.sleepers, POLICY)
    fi
}

inline mutex_trylock(LOCK, RECURSIVE, LOCKED) {
    if
    :: can_lock(LOCK, RECURSIVE) -> mutex_lock(LOCK, BUSY, RECURSIVE); LOCKED = true
    :: else -> LOCKED = false
    fi
}

inline hand_on(LOCK, POLICY) {
    if
    :: LOCK.signaller != NOBODY ->
        LOCK.owner = LOCK.signaller;
        LOCK.signaller = below[LOCK.owner];
        below[LOCK.owner] = 0;
        asleep[LOCK.owner] = false
    :: LOCK.signaller == NOBODY && len(LOCK.sleepers) > 0 ->
        wake_one(LOCK.sleepers, POLICY);
        LOCK.owner = woken;
        woken = 0
    :: else -> LOCK.owner = NOBODY
    fi
}

inline mutex_unlock(LOCK, POLICY) {
    assert(LOCK.owner == _pid);
    if
    :: LOCK.relocks > 0 -> LOCK.relocks--
    :: else -> hand_on(LOCK, POLICY)
    fi
}
