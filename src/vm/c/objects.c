// Mutexes, read-write locks and semaphores. POSIX promises no order of waking, so they have no
// queue: a thread can take one whenever it is free.
#include "vm/c/runtime.h"

static const char *const KIND_NAMES[] = {[OBJECT_SEMAPHORE] = "semaphore",
                                         [OBJECT_MUTEX] = "mutex",
                                         [OBJECT_COND] = "condition variable",
                                         [OBJECT_RWLOCK] = "read-write lock",
                                         [OBJECT_BARRIER] = "barrier"};

static uint32_t number_of(const Machine *machine, const Object *object) {
    return (uint32_t)(object - machine->model->objects.items);
}

void objects_tell(Machine *machine, EventKind kind, const Object *object, uint32_t other) {
    machine_emit(machine, (Event){kind, .subject = number_of(machine, object), .other = other});
}

void objects_set(Machine *machine, uint32_t address, Word value) {
    machine->branch.flags |= machine_read(machine, address) != value ? STEP_CHANGES : 0;
    machine_write(machine, address, value);
}

void objects_wait_for(Machine *machine, const Object *object) {
    machine_block(machine, OBSTACLE_BUSY, number_of(machine, object));
}

void objects_disturb(Machine *machine, uint32_t first_cell, uint32_t end_cell) {
    const uint32_t object = machine->model->cells.items[first_cell].object;
    const bool is_in_section = machine->thread.atomic_depth > 0;
    if ((machine->thread.instruction != machine->branch.action && !is_in_section) ||
        !threads_has_company(machine))
        return;
    machine->nature.has_atomic_calls |= is_in_section;
    machine->nature.mover = MOVER_NONE;
    machine->nature.first_disturbed =
        object == NONE ? first_cell : machine->model->objects.items[object].address;
    machine->nature.end_disturbed = end_cell;
}

const Object *objects_at(const Model *model, CValue pointer) {
    const MemoryBlock *block = pointer_block(model->c, pointer);
    if (!block || !block->has_objects || (uint64_t)pointer_offset(pointer) >= block->bytes)
        return NULL;
    const Cell *cell =
        &model->cells.items[extent_first_cell(model, block, (uint32_t)pointer_offset(pointer))];
    return cell->object != NONE && cell->offset == pointer_offset(pointer)
               ? &model->objects.items[cell->object]
               : NULL;
}

static uint32_t mode_address(const Object *object) {
    return object->address + (object->kind == OBJECT_SEMAPHORE ? OBJECT_TOKENS : OBJECT_MODE);
}

// To use an object is an atomic read of it, which races with setting it up or doing away with it.
static const Object *locate(Machine *machine, Operand operand, ObjectKind kind, bool writes) {
    CValue pointer;
    ByteExtent extent;
    if (!runtime_known(machine, operand, &pointer) ||
        !extent_find(machine, pointer, sizeof(Word), USE_CALLS, &extent))
        return NULL;
    const Object *object = objects_at(machine->model, pointer);
    if (!object && extent.block->region == REGION_HEAP) {
        machine_give_up(machine, "it uses memory as a lock or a semaphore that was allocated as "
                                 "another type");
    } else if (!object || object->kind != kind) {
        machine_fail(machine, "%s() is given %s, which is no %s", machine->thread.instruction->text,
                     object ? object->name : extent.block->name, KIND_NAMES[kind]);
    } else {
        extent_note(machine, extent, writes, !writes);
        machine->nature.has_atomic_calls |= machine->thread.atomic_depth > 0;
        return object;
    }
    return NULL;
}

const Object *objects_find(Machine *machine, Operand pointer, ObjectKind kind) {
    const Object *object = locate(machine, pointer, kind, false);
    if (!object)
        return NULL;
    const Word mode = machine_read(machine, mode_address(object));
    if (mode == BLANK_UNSET || (kind == OBJECT_BARRIER && !mode))
        machine_fail(machine, "the %s %s is used before it is initialised", KIND_NAMES[kind],
                     object->name);
    else if (mode < 0)
        machine_fail(machine, "the %s %s is used after it was destroyed", KIND_NAMES[kind],
                     object->name);
    else
        runtime_require(machine, (uint32_t)mode, NULL);
    return runtime_is_going(machine) ? object : NULL;
}

static uint32_t owner_of(Machine *machine, const Object *lock) {
    return (uint32_t)machine_read(machine, lock->address + OBJECT_OWNER) - 1;
}

static ActorSet readers_of(Machine *machine, const Object *lock) {
    const uint32_t address = lock->address + OBJECT_READERS;
    return lock->kind != OBJECT_RWLOCK
               ? 0
               : (uint32_t)machine_read(machine, address) |
                     (ActorSet)(uint32_t)machine_read(machine, address + 1) << 32;
}

static void set_readers(Machine *machine, const Object *lock, ActorSet readers) {
    objects_set(machine, lock->address + OBJECT_READERS, (Word)(uint32_t)readers);
    objects_set(machine, lock->address + OBJECT_READERS + 1, (Word)(uint32_t)(readers >> 32));
}

static const char *use_of(Machine *machine, const Object *object) {
    if (object->kind == OBJECT_MUTEX || object->kind == OBJECT_RWLOCK)
        return owner_of(machine, object) != NONE || readers_of(machine, object) ? "it is locked"
                                                                                : NULL;
    return machine_read(machine, object->address + OBJECT_QUEUE) ? "a thread waits on it" : NULL;
}

static void set_up(Machine *machine, const Instruction *call) {
    const bool destroys = call->op == OP_C_DESTROY;
    const ObjectKind kind = (ObjectKind)call->c.value;
    CValue mode = (CValue)MODE_DESTROYED;
    if (!destroys && !runtime_known(machine, call->b, &mode))
        return;
    const Object *object = locate(machine, call->a, kind, true);
    const char *use = object ? use_of(machine, object) : NULL;
    if (use)
        machine_fail(machine, "the %s %s is %s while %s", KIND_NAMES[kind], object->name,
                     destroys ? "destroyed" : "initialised again", use);
    if (!object || use)
        return;
    objects_disturb(machine, object->address, object->address + 1);
    objects_set(machine, mode_address(object), (Word)mode);
    if (call == machine->branch.action)
        machine_emit(machine, (Event){EVENT_SET_UP, .subject = number_of(machine, object)});
}

static void note_acquire(Machine *machine, const Object *object, bool is_exclusive) {
    machine->nature.mover = MOVER_ACQUIRE;
    machine->nature.object = object->address;
    machine->nature.is_exclusive = is_exclusive;
}

static void note_release(Machine *machine, const Object *object) {
    machine->nature.mover = MOVER_LEFT;
    machine->nature.object = object->address;
}

static void add_relock(Machine *machine, const Object *lock, Word amount) {
    objects_set(machine, lock->address + OBJECT_RELOCKS,
                machine_read(machine, lock->address + OBJECT_RELOCKS) + amount);
}

bool objects_take_mutex(Machine *machine, const Object *mutex) {
    const uint32_t owner = owner_of(machine, mutex), self = machine->thread.process;
    if (owner == NONE)
        objects_set(machine, mutex->address + OBJECT_OWNER, (Word)self + 1);
    else if (owner == self && machine_read(machine, mode_address(mutex)) == MODE_RECURSIVE)
        add_relock(machine, mutex, 1);
    else
        return false;
    note_acquire(machine, mutex, true);
    objects_tell(machine, EVENT_ACQUIRE, mutex, NONE);
    return true;
}

// A read lock that is taken twice is counted in OBJECT_RELOCKS, in units of 64, beside its thread.
static bool take_rwlock(Machine *machine, const Object *lock, bool writes) {
    const uint32_t self = machine->thread.process;
    const ActorSet readers = readers_of(machine, lock);
    const Word relocks = machine_read(machine, lock->address + OBJECT_RELOCKS);
    if (owner_of(machine, lock) != NONE || (writes && readers))
        return false;
    if (writes)
        objects_set(machine, lock->address + OBJECT_OWNER, (Word)self + 1);
    else if (!(readers & ACTOR_BIT(self)))
        set_readers(machine, lock, readers | ACTOR_BIT(self));
    else if (relocks && relocks % MODEL_MAX_PROCESSES != (Word)self)
        machine_give_up(machine, "two threads hold one read lock more than once");
    else
        add_relock(machine, lock, MODEL_MAX_PROCESSES + (relocks ? 0 : (Word)self));
    note_acquire(machine, lock, writes);
    objects_tell(machine, EVENT_ACQUIRE, lock, NONE);
    return true;
}

static void set_tokens(Machine *machine, EventKind kind, const Object *semaphore, Word amount) {
    const Word old = machine_read(machine, semaphore->address);
    objects_set(machine, semaphore->address, old + amount);
    machine_emit(machine, (Event){kind, .subject = number_of(machine, semaphore), .other = NONE,
                                  .old = old, .value = old + amount});
}

static bool take_token(Machine *machine, const Object *semaphore) {
    const Word tokens = machine_read(machine, semaphore->address);
    if (tokens) {
        note_acquire(machine, semaphore, tokens == 1);
        set_tokens(machine, EVENT_ACQUIRE, semaphore, -1);
    }
    return tokens;
}

static void refuse(Machine *machine, const Object *object, Word code) {
    objects_tell(machine, EVENT_REFUSED, object,
                 object->kind == OBJECT_SEMAPHORE ? NONE : owner_of(machine, object));
    runtime_set(machine, (CValue)code);
}

// A timed call may time out whenever the object is taken, so it is a call that only tries.
static void acquire(Machine *machine, const Instruction *call, const Object *object) {
    const bool is_semaphore = object->kind == OBJECT_SEMAPHORE;
    const bool waits = call->b.value == CALL_WAITS;
    const bool may_be_cancelled =
        is_semaphore && call->b.value != CALL_TRIES && runtime_layout(machine)->cancels;
    if (may_be_cancelled && threads_is_cancelled(machine) &&
        (!machine_read(machine, object->address) || !choice_take(machine, 1)))
        runtime_set(machine, CODE_ECANCELED);
    else if (is_semaphore                   ? take_token(machine, object)
             : object->kind == OBJECT_MUTEX ? objects_take_mutex(machine, object)
                                            : take_rwlock(machine, object, call->c.value))
        runtime_set(machine, 0);
    else if (call->b.value == CALL_TRIES)
        refuse(machine, object, is_semaphore ? CODE_EAGAIN : CODE_EBUSY);
    else if (object->kind == OBJECT_MUTEX && owner_of(machine, object) == machine->thread.process &&
             machine_read(machine, mode_address(object)) == MODE_CHECKED)
        refuse(machine, object, CODE_EDEADLK);
    else if (waits)
        objects_wait_for(machine, object);
    else
        refuse(machine, object, CODE_ETIMEDOUT);
    machine->nature.may_block = waits;
    machine->nature.polls = !waits;
    machine->nature.object = object->address;
    if (!waits || may_be_cancelled)
        machine->nature.mover = MOVER_NONE;
}

bool objects_require_owner(Machine *machine, const Object *lock) {
    const uint32_t owner = owner_of(machine, lock);
    if (owner == machine->thread.process)
        return true;
    if (lock->kind == OBJECT_MUTEX && machine_read(machine, mode_address(lock)) == MODE_CHECKED)
        refuse(machine, lock, CODE_EPERM);
    else
        machine_fail(machine, "%s() is given %s, which %s", machine->thread.instruction->text,
                     lock->name,
                     owner == NONE || !machine->description
                         ? "this thread has not locked"
                         : string_printf(machine->description, "%s holds",
                                         machine->model->processes.items[owner].name));
    return false;
}

static void unlock(Machine *machine, const Object *lock) {
    const uint32_t self = machine->thread.process;
    const ActorSet readers = readers_of(machine, lock);
    const Word relocks = machine_read(machine, lock->address + OBJECT_RELOCKS);
    const bool reads = readers & ACTOR_BIT(self);
    if (reads && relocks && relocks % MODEL_MAX_PROCESSES == (Word)self)
        add_relock(machine, lock,
                   relocks < 2 * MODEL_MAX_PROCESSES ? -relocks : -MODEL_MAX_PROCESSES);
    else if (reads)
        set_readers(machine, lock, readers & ~ACTOR_BIT(self));
    else if (!objects_require_owner(machine, lock))
        return;
    else if (relocks)
        add_relock(machine, lock, -1);
    else
        objects_set(machine, lock->address + OBJECT_OWNER, 0);
    note_release(machine, lock);
    objects_tell(machine, EVENT_RELEASE, lock, NONE);
    runtime_set(machine, 0);
}

static ObjectKind kind_called(const Instruction *call) {
    if (call->op == OP_C_UNLOCK)
        return (ObjectKind)call->c.value;
    return call->op == OP_C_LOCK     ? OBJECT_MUTEX
           : call->op == OP_C_RWLOCK ? OBJECT_RWLOCK
                                     : OBJECT_SEMAPHORE;
}

void objects_execute(Machine *machine) {
    const Instruction *call = machine->thread.instruction;
    if (call->op == OP_C_INIT || call->op == OP_C_DESTROY) {
        set_up(machine, call);
        return;
    }
    const Object *object = objects_find(machine, call->a, kind_called(call));
    if (!object)
        return;
    if (call->op == OP_C_UNLOCK) {
        unlock(machine, object);
    } else if (call->op == OP_C_TOKENS) {
        machine->nature.polls = true;
        machine->nature.object = object->address;
        machine_emit(machine, (Event){EVENT_LOAD, .subject = object->address,
                                      .value = machine_read(machine, object->address)});
        runtime_set(machine, (CValue)machine_read(machine, object->address));
    } else if (call->op != OP_C_POST) {
        acquire(machine, call, object);
    } else if (machine_read(machine, object->address) >= BLANK_OUTSIDE - 1) {
        machine_give_up(machine, "a semaphore has too many tokens");
    } else {
        note_release(machine, object);
        set_tokens(machine, EVENT_RELEASE, object, 1);
    }
}
