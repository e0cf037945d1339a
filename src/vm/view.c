#include "vm/c/view.h"
#include "vm/layout.h"

ProcessView view_process(const Model *model, const Word *state, uint32_t process) {
    const Word *block = state + model->block_starts[process];
    const Instruction *next =
        &model->processes.items[process].code.instructions.items[block[BLOCK_PC]];
    const uint32_t section = (uint32_t)block[BLOCK_SECTION] - 1;
    PlaceFlags flags = (PlaceFlags)block[BLOCK_FLAGS];
    if (next->op == OP_NONCRITICAL)
        flags |= PLACE_NONCRITICAL;
    if (next->op == OP_END || next->op == OP_START)
        flags |= PLACE_ENDED;
    if (model->c ? next->op != OP_C_JOIN
                 : opcode_has(next->op, TRAIT_OBJECT) && opcode_has(next->op, TRAIT_WAITS))
        flags |= PLACE_AT_OBJECT;
    if (section != NONE)
        flags |= PLACE_INSIDE | (model->sections.items[section].exclusive ? PLACE_EXCLUSIVE : 0);
    if (block[BLOCK_BUFFERED])
        flags |= PLACE_BUFFERING;
    return (ProcessView){next, flags, section, block[BLOCK_STAGE] != STAGE_CALL};
}

ActorSet view_must_end(const Model *model, const Word *state) {
    ActorSet set = 0;
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const bool must_end = model->c ? thread_must_end(state[thread_cell(p, THREAD_CELL_STATUS)],
                                                         state[CELL_EXITED])
                                       : !model->processes.items[p].daemon &&
                                             !(view_process(model, state, p).flags & PLACE_ENDED);
        set |= must_end ? ACTOR_BIT(p) : 0;
    }
    return set;
}

bool view_is_running(const Model *model, const Word *state, uint32_t process) {
    return model->c ? thread_is_running(state[thread_cell(process, THREAD_CELL_STATUS)],
                                        state[CELL_EXITED])
                    : !(view_process(model, state, process).flags & PLACE_ENDED);
}

bool view_finished(const Model *model, const Word *state) {
    if (model->c && state[CELL_EXITED] == DISCARDED)
        return false;
    for (uint32_t p = 0; p < model->processes.count; p++)
        if (model->c ? view_is_running(model, state, p)
                     : !model->processes.items[p].daemon &&
                           !place_is_done(view_process(model, state, p).flags))
            return false;
    return true;
}

static ProcessList list_queue(const Model *model, const Word *state, Word head) {
    ProcessList list = {0};
    for (Word entry = head; entry; entry = state[layout_link(model, (uint32_t)entry - 1)] - 1)
        list.items[list.count++] = (uint8_t)(entry - 1);
    return list;
}

ObjectView view_object(const Model *model, const Word *state, uint32_t object) {
    const Object *declared = &model->objects.items[object];
    const Word *cells = state + declared->address;
    ObjectView view = {.owner = NONE, .sleepers = list_queue(model, state, cells[OBJECT_QUEUE])};
    if (declared->kind == OBJECT_SEMAPHORE) {
        view.tokens = cells[OBJECT_TOKENS];
    } else if (cells[OBJECT_OWNER] && (size_t)cells[OBJECT_OWNER] <= model->processes.count) {
        view.owner = (uint32_t)cells[OBJECT_OWNER] - 1;
        view.holds = 1 + (declared->recursive || model->c ? cells[OBJECT_RELOCKS] : 0);
    }
    for (uint32_t p = 0; declared->kind == OBJECT_RWLOCK && p < model->processes.count; p++)
        if ((uint32_t)cells[OBJECT_READERS + p / 32] >> p % 32 & 1)
            view.readers.items[view.readers.count++] = (uint8_t)p;
    if (declared->kind == OBJECT_MONITOR)
        view.suspended = list_queue(model, state, cells[OBJECT_SUSPENDED]);
    return view;
}

BufferView view_buffer(const Model *model, const Word *state, uint32_t process) {
    const Word *block = state + model->block_starts[process];
    BufferView view = {.count = (uint32_t)block[BLOCK_BUFFERED]};
    for (uint32_t i = 0; i < view.count; i++) {
        view.entries[i].address = (uint32_t)block[BLOCK_BUFFER + 2 * i];
        view.entries[i].value = block[BLOCK_BUFFER + 2 * i + 1];
    }
    return view;
}

// `seen` ends the recursion where owners wait for each other.
static int32_t inherited_priority(const Model *model, const Word *state, uint32_t process,
                                  ActorSet seen) {
    int32_t priority = model->processes.items[process].priority;
    seen |= ACTOR_BIT(process);
    for (uint32_t object = 0; object < model->objects.count; object++) {
        if (!model->objects.items[object].inherit)
            continue;
        const ObjectView view = view_object(model, state, object);
        for (uint32_t i = 0; view.owner == process && i < view.sleepers.count; i++) {
            const uint32_t sleeper = view.sleepers.items[i];
            if (seen & ACTOR_BIT(sleeper))
                continue;
            const int32_t lent = inherited_priority(model, state, sleeper, seen);
            priority = lent > priority ? lent : priority;
        }
    }
    return priority;
}

int32_t view_priority(const Model *model, const Word *state, uint32_t process) {
    return inherited_priority(model, state, process, 0);
}

void view_held_values(const Model *model, const Word *state, uint32_t process, Arena *arena,
                      HeldValues *values) {
    const Code *code = &model->processes.items[process].code;
    const uint32_t block = model->block_starts[process];
    const Instruction *next = &code->instructions.items[state[block + BLOCK_PC]];
    uint32_t word = block + layout_values_offset(model);
    for (uint32_t i = 0; next->op != OP_END && i < next->live_count; i++) {
        const Register *owner = &code->registers.items[next->live[i]];
        for (uint32_t slot = owner->first; slot < owner->first + owner->size; slot++)
            VEC_PUSH(arena, values, {&code->slots.items[slot], owner, word++});
    }
    for (uint32_t i = 0; i < (uint32_t)state[block + BLOCK_BUFFERED]; i++) {
        const uint32_t entry = block + BLOCK_BUFFER + 2 * i;
        VEC_PUSH(arena, values, {&model->cells.items[state[entry]], NULL, entry + 1});
    }
}

GrowthMember view_held_member(const Model *model, const HeldValue *value) {
    return value->owner ? register_member(value->owner)
                        : layout_cell_member(model, (uint32_t)(value->cell - model->cells.items));
}

const uint32_t *view_word_growths(const Model *model, Arena *arena, const Word *state) {
    uint32_t *growths = ARENA_ARRAY(arena, uint32_t, vm_state_size(model));
    for (uint32_t word = 0; word < vm_state_size(model); word++)
        growths[word] = word < model->cells.count ? layout_cell_growth(model, word) : NONE;
    HeldValues held = {0};
    for (uint32_t p = 0; p < model->processes.count; p++)
        view_held_values(model, state, p, arena, &held);
    for (size_t i = 0; i < held.count; i++)
        growths[held.items[i].word] = view_held_member(model, &held.items[i]).growth;
    return growths;
}

bool view_is_number(const Model *model, uint32_t address) {
    const uint32_t object = model->cells.items[address].object;
    if (model->c && (model->cells.items[address].is_hidden ||
                     c_block_of(model, address)->region != REGION_GLOBAL))
        return false;
    return object == NONE || (model->objects.items[object].kind == OBJECT_SEMAPHORE &&
                              model->objects.items[object].address == address);
}

ActorSet view_non_daemons(const Model *model) {
    ActorSet set = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        set |= model->processes.items[p].daemon ? 0 : ACTOR_BIT(p);
    return set;
}
