// States packed to the bits they need.
//
// The words of a state are grouped into fields. PackedField p, for each process p, is its block
// together with the few cells that only it writes; every other word is a field of its own. A field
// numbers its distinct contents as they turn up, and a packed state is those numbers side by side
// in 64-bit lanes. Nothing is lost. When a number outgrows its field, the fields are laid out
// again.
#ifndef EXPLORER_ENGINE_PACKING_H
#define EXPLORER_ENGINE_PACKING_H

#include "base/intern.h"
#include "explorer/reductions/sharing.h"
#include "vm/raw.h"

typedef uint64_t Lane;

typedef struct {
    uint32_t lane, shift, mask;
} Bits;

typedef struct {
    WordList words;
    Interner *contents; // twins have the same one
    Bits bits;
    uint32_t width_group; // fields of one width_group tend to need the same width
    uint8_t least, most;  // bits that it starts with, and that it can ever use
} PackedField;

typedef struct {
    Arena *arena;
    const Model *model;
    VEC(PackedField) fields;
    uint32_t *field_of;         // by word
    uint32_t lanes;             // in one state; the top bit of each stays 0
    bool outgrown;              // some number does not fit
    uint64_t contents_numbered; // how many contents have been numbered
    Word *scratch;
} Packing;

// With `use_symmetry`, twins number their contents alike, so that their fields can be exchanged.
Packing *packing_create(Arena *arena, const Model *model, const Sharing *sharing,
                        bool use_symmetry);

static inline uint32_t bits_get(Bits bits, const Lane *packed) {
    return (uint32_t)(packed[bits.lane] >> bits.shift) & bits.mask;
}

static inline void bits_set(Bits bits, Lane *packed, uint32_t number) {
    packed[bits.lane] ^= (Lane)(bits_get(bits, packed) ^ number) << bits.shift;
}

// These two set `outgrown` where the result would be wrong.
void packing_pack_field(Packing *packing, uint32_t field, const Word *state, Lane *packed);
void packing_pack(Packing *packing, const Word *state, Lane *packed);

void packing_unpack_field(const Packing *packing, uint32_t field, uint32_t number, Word *state);
void packing_unpack(const Packing *packing, const Lane *packed, Word *state);

// Lays the fields out so that every number fits. Returns where each was, in `arena`.
const Bits *packing_widen(Packing *packing, Arena *arena);

// `to` must not overlap `from`.
void packing_convert(const Packing *packing, const Bits *old_bits, const Lane *from, Lane *to);

#endif
