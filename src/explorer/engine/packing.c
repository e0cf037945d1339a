#include "explorer/engine/packing.h"

#include "base/audit.h"
#include "vm/layout.h"

#include <string.h>

enum {
    LANE_BITS = 63, // store_hash() relies on the top bit being 0
    MAX_FIELD_BITS = 32,
    // A process's field takes in the cells that only it writes, if there are no more than this.
    // More would give it so many contents that its steps were seldom found in the memo.
    MAX_FOLDED_CELLS = 4,
    // Bits that are left over in the last lane are shared out, up to these widths, so that widening
    // is needed less often.
    ROOMY_CELL_BITS = 10,
    ROOMY_PROCESS_BITS = 16,
};

static uint8_t bits_for(uint64_t count) {
    uint8_t bits = 0;
    while (bits < MAX_FIELD_BITS && UINT64_C(1) << bits < count)
        bits++;
    return bits;
}

static uint32_t add_field(Packing *packing, uint32_t width_group, uint8_t least, uint8_t most) {
    Interner *contents = ARENA_NEW(packing->arena, Interner);
    contents->arena = packing->arena;
    VEC_PUSH(packing->arena, &packing->fields,
             {.contents = contents, .width_group = width_group, .least = least, .most = most});
    return (uint32_t)packing->fields.count - 1;
}

static void add_word(Packing *packing, uint32_t field, uint32_t word) {
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): `field` came from add_field()
    VEC_PUSH(packing->arena, &packing->fields.items[field].words, word);
    packing->field_of[word] = field;
}

static void add_process_fields(Packing *packing, const Symmetry *symmetry) {
    const Model *model = packing->model;
    for (uint32_t p = 0, width_group = 0; p < model->processes.count; p++) {
        // The instances of one declaration form a width group. Processes that are exchanged are
        // never split between two, since swapping numbers needs fields of one width.
        const uint32_t first = symmetry ? symmetry->first[p] : p;
        if (first == p && model->processes.items[p].location.line !=
                              model->processes.items[width_group].location.line)
            width_group = p;
        add_field(packing, width_group, 1, MAX_FIELD_BITS);
        packing->fields.items[p].contents = packing->fields.items[first].contents;
        for (uint32_t word = model->block_starts[p]; word < model->block_starts[p + 1]; word++)
            add_word(packing, p, word);
    }
}

// The process that alone writes a plain cell, or NONE.
static uint32_t only_writer(const Model *model, const Sharing *sharing, uint32_t address) {
    const ActorSet writers = sharing->cells[address].writers;
    if (!writers || writers & (writers - 1) || model->cells.items[address].object != NONE)
        return NONE;
    return (uint32_t)__builtin_ctzll(writers);
}

// The groups are numbered: one for each process, one for all queue links, then one for each cell of
// an object in each family.
static void add_cell_field(Packing *packing, const Sharing *sharing, uint32_t address) {
    const Model *model = packing->model;
    const Cell *cell = &model->cells.items[address];
    const uint32_t part =
        cell->object == NONE ? 0 : address - model->objects.items[cell->object].address;
    const uint32_t width_group =
        (uint32_t)model->processes.count + 1 + cell->family * OBJECT_CELLS + part;
    const bool written = sharing->cells[address].writers && part != OBJECT_RELOCKS;
    uint8_t most = cell->is_bool ? 1 : bits_for((uint64_t)((int64_t)cell->high - cell->low) + 1);
    if (part == OBJECT_QUEUE)
        most = bits_for(model->processes.count + 1);
    add_word(packing, add_field(packing, width_group, written && most, most), address);
}

static void add_shared_fields(Packing *packing, const Sharing *sharing) {
    const Model *model = packing->model;
    const uint32_t processes = (uint32_t)model->processes.count;
    uint32_t owned[MODEL_MAX_PROCESSES] = {0};
    for (uint32_t address = 0; address < model->cells.count; address++)
        if (only_writer(model, sharing, address) != NONE)
            owned[only_writer(model, sharing, address)]++;
    for (uint32_t address = 0; address < model->cells.count; address++) {
        const uint32_t writer = only_writer(model, sharing, address);
        if (writer != NONE && owned[writer] <= MAX_FOLDED_CELLS)
            add_word(packing, writer, address);
        else
            add_cell_field(packing, sharing, address);
    }
    add_word(packing, add_field(packing, NONE, 0, MAX_FIELD_BITS), layout_output(model));
    for (uint32_t p = 0; p < processes; p++) {
        add_word(packing, add_field(packing, processes, 0, bits_for(processes + 1)),
                 layout_link(model, p));
        add_word(packing, add_field(packing, NONE, 0, 1), layout_running(model, p));
    }
}

static void number_by_value(Packing *packing, uint32_t word, size_t last) {
    const PackedField *field = &packing->fields.items[packing->field_of[word]];
    assert(field->words.count == 1 && !field->contents->entries.count);
    for (Word value = 0; (size_t)value <= last; value++)
        intern_add(field->contents, &value, sizeof value);
    packing->contents_numbered += last + 1;
}

static void number_names_by_value(Packing *packing, const Symmetry *symmetry) {
    const Model *model = packing->model;
    const size_t processes = model->processes.count;
    for (size_t i = 0; i < symmetry->queues.count; i++)
        number_by_value(packing, symmetry->queues.items[i], processes);
    for (size_t i = 0; i < symmetry->owners.count; i++)
        number_by_value(packing, symmetry->owners.items[i], processes);
    for (uint32_t p = 0; p < processes; p++) {
        if (symmetry->queues.count)
            number_by_value(packing, layout_link(model, p), processes + 1);
        if (symmetry->has_children)
            number_by_value(packing, layout_running(model, p), 1);
    }
}

// A cell goes with the processes that use it. Where those are in both halves, the upper part of an
// array goes with the upper processes, since `flag[i]` has most to do with process i.
static void choose_halves(Packing *packing, const Sharing *sharing) {
    const Model *model = packing->model;
    const size_t processes = model->processes.count, left_count = (processes + 1) / 2;
    for (uint32_t p = (uint32_t)left_count; p < processes; p++) {
        packing->fields.items[p].is_right = true;
        packing->fields.items[packing->field_of[layout_link(model, p)]].is_right = true;
        packing->fields.items[packing->field_of[layout_running(model, p)]].is_right = true;
    }
    size_t *sizes = ARENA_ARRAY(packing->arena, size_t, model->families.count);
    size_t *passed = ARENA_ARRAY(packing->arena, size_t, model->families.count);
    for (uint32_t address = 0; address < model->cells.count; address++)
        sizes[model->cells.items[address].family]++;
    for (uint32_t address = 0; address < model->cells.count; address++) {
        const Cell *cell = &model->cells.items[address];
        const ActorSet users = sharing->cells[address].readers;
        const bool by_left = users & (ACTOR_BIT(left_count) - 1), by_right = users >> left_count;
        const size_t unit = cell->object == NONE ? 1 : OBJECT_CELLS;
        const bool is_upper = passed[cell->family]++ / unit * unit * 2 >= sizes[cell->family];
        if (packing->field_of[address] >= processes)
            packing->fields.items[packing->field_of[address]].is_right =
                by_left == by_right || processes == 1 ? is_upper : by_right;
    }
}

Packing *packing_create(Arena *arena, const Model *model, const Sharing *sharing,
                        const Symmetry *symmetry, bool may_halve) {
    Packing *packing = ARENA_NEW(arena, Packing);
    *packing = (Packing){.arena = arena,
                         .model = model,
                         .field_of = ARENA_ARRAY(arena, uint32_t, vm_state_size(model)),
                         .may_halve = may_halve,
                         .scratch = ARENA_ARRAY(arena, Word, vm_state_size(model))};
    add_process_fields(packing, symmetry);
    add_shared_fields(packing, sharing);
    if (symmetry)
        number_names_by_value(packing, symmetry);
    if (may_halve)
        choose_halves(packing, sharing);
    packing_widen(packing, arena);
    return packing;
}

Lane *packing_append(const Packing *packing, Arena *arena, PackedStates *states,
                     const Lane *packed) {
    if (states->count + packing->lanes > states->capacity)
        VEC_RESERVE(arena, states, packing->lanes);
    Lane *copy = states->items + states->count;
    for (uint32_t lane = 0; lane < packing->lanes; lane++)
        copy[lane] = packed[lane];
    states->count += packing->lanes;
    return copy;
}

void packing_pack_field(Packing *packing, uint32_t field, const Word *state, Lane *packed) {
    const PackedField *at = &packing->fields.items[field];
    for (size_t i = 0; i < at->words.count; i++)
        packing->scratch[i] = state[at->words.items[i]];
    const size_t known = at->contents->entries.count;
    const uint32_t number =
        intern_add(at->contents, packing->scratch, at->words.count * sizeof(Word));
    packing->contents_numbered += number == known;
    packing->outgrown |= number > at->bits.mask;
    bits_set(at->bits, packed, number & at->bits.mask);
}

void packing_pack(Packing *packing, const Word *state, Lane *packed) {
    memset(packed, 0, packing->lanes * sizeof *packed);
    for (uint32_t field = 0; field < packing->fields.count; field++)
        packing_pack_field(packing, field, state, packed);
}

void packing_unpack_field(const Packing *packing, uint32_t field, uint32_t number, Word *state) {
    const PackedField *at = &packing->fields.items[field];
    AUDIT(number < at->contents->entries.count);
    const Word *content = at->contents->entries.items[number].bytes;
    for (size_t i = 0; i < at->words.count; i++)
        state[at->words.items[i]] = content[i];
}

void packing_unpack(const Packing *packing, const Lane *packed, Word *state) {
    for (uint32_t field = 0; field < packing->fields.count; field++)
        packing_unpack_field(packing, field, packing_number(packing, field, packed), state);
}

typedef enum { FIELDS_LEFT = 1, FIELDS_RIGHT = 2, FIELDS_ALL = 3 } FieldChoice;

// Gives them their places from the start of `lane`, in order, never across two lanes. Returns the
// first lane after them.
static uint32_t place_from(Packing *packing, const uint8_t *widths, FieldChoice choice,
                           uint32_t lane) {
    uint32_t shift = 0;
    for (size_t field = 0; field < packing->fields.count; field++) {
        if (!(choice & (packing->fields.items[field].is_right ? FIELDS_RIGHT : FIELDS_LEFT)))
            continue;
        if (shift + widths[field] > LANE_BITS) {
            lane++;
            shift = 0;
        }
        packing->fields.items[field].bits =
            (Bits){lane, shift, (uint32_t)((UINT64_C(1) << widths[field]) - 1)};
        shift += widths[field];
    }
    return lane + 1;
}

// Returns the number of lanes.
static uint32_t place_fields(Packing *packing, const uint8_t *widths) {
    const uint32_t lanes = place_from(packing, widths, FIELDS_ALL, 0);
    if (lanes == 1 || !packing->may_halve)
        return lanes;
    packing->left_lanes = place_from(packing, widths, FIELDS_LEFT, 0);
    return place_from(packing, widths, FIELDS_RIGHT, packing->left_lanes);
}

static uint8_t *needed_widths(const Packing *packing, Arena *arena) {
    uint8_t *widths = ARENA_ARRAY(arena, uint8_t, packing->fields.count);
    for (size_t field = 0; field < packing->fields.count; field++) {
        const PackedField *at = &packing->fields.items[field];
        const uint8_t needed = bits_for(at->contents->entries.count);
        widths[field] = needed > at->least ? needed : at->least;
    }
    return widths;
}

static void match_group_widths(const Packing *packing, Arena *arena, uint8_t *widths) {
    const Model *model = packing->model;
    uint8_t *widest = ARENA_ARRAY(
        arena, uint8_t, model->processes.count + 1 + model->families.count * OBJECT_CELLS);
    for (size_t field = 0; field < packing->fields.count; field++) {
        const uint32_t width_group = packing->fields.items[field].width_group;
        if (width_group != NONE && widths[field] > widest[width_group])
            widest[width_group] = widths[field];
    }
    for (size_t field = 0; field < packing->fields.count; field++)
        if (packing->fields.items[field].width_group != NONE)
            widths[field] = widest[packing->fields.items[field].width_group];
}

// Gives one more bit to those of the fields first..end that are narrower than `roomy`, unless that
// takes another lane. `trial` is scratch space.
static bool add_spare_bit(Packing *packing, uint8_t *widths, uint8_t *trial, size_t first,
                          size_t end, uint8_t roomy) {
    bool added = false;
    memcpy(trial, widths, packing->fields.count);
    for (size_t field = first; field < end; field++)
        if (trial[field] && trial[field] < roomy &&
            trial[field] < packing->fields.items[field].most) {
            trial[field]++;
            added = true;
        }
    if (!added || place_fields(packing, trial) > packing->lanes)
        return false;
    memcpy(widths, trial, packing->fields.count);
    return true;
}

// Every number fits, the top bits are free, and symmetric processes have fields of one width.
static bool is_sound_layout(const Packing *packing) {
    const PackedField *fields = packing->fields.items;
    for (size_t field = 0; field < packing->fields.count; field++) {
        const Bits bits = fields[field].bits;
        const bool symmetric = field && fields[field].contents == fields[field - 1].contents;
        if (fields[field].contents->entries.count > (uint64_t)bits.mask + 1 ||
            bits.lane >= packing->lanes || (Lane)bits.mask << bits.shift >> LANE_BITS ||
            (symmetric && bits.mask != fields[field - 1].bits.mask))
            return false;
    }
    return true;
}

const Bits *packing_widen(Packing *packing, Arena *arena) {
    const size_t count = packing->fields.count, processes = packing->model->processes.count;
    Bits *old_bits = ARENA_ARRAY(arena, Bits, count);
    for (size_t field = 0; field < count; field++)
        old_bits[field] = packing->fields.items[field].bits;

    uint8_t *widths = needed_widths(packing, arena);
    uint8_t *trial = arena_copy(arena, widths, count, 1);
    match_group_widths(packing, arena, trial);
    // Equal widths within a group spare later widenings, but are not worth a second lane: states of
    // one lane are stored and searched much faster.
    if (place_fields(packing, trial) == 1 || place_fields(packing, widths) > 1)
        memcpy(widths, trial, count);
    packing->lanes = place_fields(packing, widths);
    for (bool added = true; added;) {
        added = add_spare_bit(packing, widths, trial, 0, processes, ROOMY_PROCESS_BITS);
        added |= add_spare_bit(packing, widths, trial, processes, count, ROOMY_CELL_BITS);
    }
    packing->lanes = place_fields(packing, widths);
    assert(is_sound_layout(packing));
    packing->outgrown = false;
    packing->layouts++;
    return old_bits;
}

void packing_convert(const Packing *packing, const Bits *old_bits, const Lane *from, Lane *to) {
    memset(to, 0, packing->lanes * sizeof *to);
    for (size_t field = 0; field < packing->fields.count; field++)
        bits_set(packing->fields.items[field].bits, to, bits_get(old_bits[field], from));
}
