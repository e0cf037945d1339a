// Packs the VM's states into few bits, losing nothing. docs/architecture.md works through an
// example.
//
// The words of a state are divided into fields. Field p, for each process p, has that process's
// private words and the few shared cells that only it writes. Every other word is a field of its
// own. The values that a field's words have together are its content. Each field numbers its
// distinct contents 0, 1, 2, ... as they turn up, and a packed state is just those numbers, side by
// side in 64-bit words called lanes.
//
// A field gets only as many bits as its numbers need so far. When a new number does not fit, the
// packing is `outgrown`: the search pauses, and packing_widen() lays the fields out again.
#ifndef EXPLORER_ENGINE_PACKING_H
#define EXPLORER_ENGINE_PACKING_H

#include "base/intern.h"
#include "explorer/reductions/symmetry.h"
#include "vm/raw.h"

typedef uint64_t Lane;
typedef VEC(Lane) PackedStates; // one after another

// Where a field is: its number is `packed[lane] >> shift & mask`.
typedef struct {
    uint32_t lane, shift, mask;
} Bits;

typedef struct {
    WordList words;     // indices into a VM state
    Interner *contents; // by number; symmetric processes share one
    Bits bits;
    // Fields that tend to need the same width, such as the cells of one array, are widened
    // together. NONE for a field that is in no such group.
    uint32_t width_group;
    bool is_right;       // see Packing.may_halve
    uint8_t least, most; // the width that it starts with, and the most that it can ever need
} PackedField;

typedef struct {
    Arena *arena;
    const Model *model;
    VEC(PackedField) fields;
    uint32_t *field_of; // by word
    uint32_t lanes;     // in one packed state; fields use only the low 63 bits of each
    // With this, a state of several lanes is laid out as two halves that have little to do with
    // each other: see halves.h. The left one then has `left_lanes`.
    bool may_halve;
    uint32_t left_lanes;
    uint32_t layouts; // how many it has had
    bool outgrown;    // some number does not fit
    // In all fields. Others compare it to see whether there are new contents.
    uint64_t contents_numbered;
    Word *scratch;
} Packing;

// With a `symmetry`, processes that are exchanged give equal contents equal numbers, so that two of
// them change places by swapping their numbers. And in each word that it renames, the number is
// the value.
Packing *packing_create(Arena *arena, const Model *model, const Sharing *sharing,
                        const Symmetry *symmetry, bool may_halve);

static inline uint32_t bits_get(Bits bits, const Lane *packed) {
    return (uint32_t)(packed[bits.lane] >> bits.shift) & bits.mask;
}

static inline void bits_set(Bits bits, Lane *packed, uint32_t number) {
    packed[bits.lane] ^= (Lane)(bits_get(bits, packed) ^ number) << bits.shift;
}

static inline Bits packing_word_bits(const Packing *packing, uint32_t word) {
    return packing->fields.items[packing->field_of[word]].bits;
}

// The number of the content that a field has in a packed state.
static inline uint32_t packing_number(const Packing *packing, uint32_t field, const Lane *packed) {
    return bits_get(packing->fields.items[field].bits, packed);
}

// The value of a word that is a field of its own. No thread may be adding contents meanwhile.
static inline Word packing_read_word(const Packing *packing, uint32_t word, const Lane *packed) {
    const PackedField *field = &packing->fields.items[packing->field_of[word]];
    return *(const Word *)field->contents->entries.items[bits_get(field->bits, packed)].bytes;
}

// The value of a word that symmetry renames: see packing_create().
static inline uint32_t packing_read_name(const Packing *packing, uint32_t word,
                                         const Lane *packed) {
    return bits_get(packing_word_bits(packing, word), packed);
}

// Returns where the copy is.
Lane *packing_append(const Packing *packing, Arena *arena, PackedStates *states,
                     const Lane *packed);

// These two number any content that is new. If its number does not fit they set `outgrown`, and
// `packed` is then wrong.
void packing_pack_field(Packing *packing, uint32_t field, const Word *state, Lane *packed);
void packing_pack(Packing *packing, const Word *state, Lane *packed);

void packing_unpack_field(const Packing *packing, uint32_t field, uint32_t number, Word *state);
void packing_unpack(const Packing *packing, const Lane *packed, Word *state);

// Lays the fields out so that every number fits. Returns where each was, in `arena`.
const Bits *packing_widen(Packing *packing, Arena *arena);

// Rewrites a state from the layout `old_bits` to the present one. `to` must not overlap `from`.
void packing_convert(const Packing *packing, const Bits *old_bits, const Lane *from, Lane *to);

#endif
