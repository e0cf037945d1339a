#include "generate/families.h"

#include "base/text.h"
#include "generate/mutate.h"
#include "models/catalogue.h"

static const ProgramFamily FAMILIES[] = {
    {"random", "program", "flags", 0, 0, 1500, false, false},
    {"large", "large_program", "flags", 0, 0, 12000, false, false},
    {"mutants", NULL, "flags", 1, 3, 1500, false, false},
    {"tickets", "growing_program", "growing_flags", 0, 2, 4000, true, false},
    {"counters", "counter_program", "flags", 0, 0, 1500, false, false},
    {"gaps", "gap_program", "growing_flags", 0, 0, 3000, false, false},
    {"symmetry", "symmetric_program", "unbuffered_flags", 0, 0, 1500, false, false},
    {"races", "race", "unbuffered_flags", 0, 0, 1500, false, false},
    {"dead-values", "live_value_program", "flags", 0, 0, 1500, false, false},
    {"blocking", "blocking_program", "blocking_flags", 0, 0, 1500, false, false},
    {"claims", "claiming_program", "claim_flags", 0, 0, 1000, false, false},
    {"fairness", "fairness_program", "claim_flags", 0, 0, 1000, false, false},
    {"gap-claims", "gap_claim_program", "growing_flags", 0, 0, 1500, false, false},
    {"ticket-claims", "ticket_claim_program", "growing_flags", 0, 0, 1500, true, false},
    {"exchanges", "exchange_program", "reduction_flags", 0, 0, 2500, false, true},
    {"merges", "merge_program", "reduction_flags", 0, 0, 1500, false, true},
    {"queue-orders", "order_program", "reduction_flags", 0, 0, 4000, false, true},
    {"wide", "wide_program", "unbuffered_flags", 0, 0, 3000, false, false},
    {"reduced-tickets", "reduced_ticket_program", "reduction_flags", 0, 0, 2500, false, true},
    {"rings", "ring_program", "growing_flags", 0, 1, 2500, true, false},
    {"floors", "floor_program", "growing_flags", 0, 0, 3000, false, false},
};

const ProgramFamily *family_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        if (string_equals(FAMILIES[i].name, name))
            return &FAMILIES[i];
    return NULL;
}

// The programs in C come last in the catalogue.
static const char *pick_pseudo_code(Arena *arena, Random *random) {
    size_t count = catalogue_count();
    while (string_equals(catalogue_at(arena, count - 1)->topic, "pthreads"))
        count--;
    return catalogue_at(arena, random_below(random, count))->text;
}

const char *family_write(Arena *arena, const Grammar *grammar, const ProgramFamily *family,
                         Random *random) {
    const char *text = family->rule ? grammar_write(arena, grammar, family->rule, random)
                                    : pick_pseudo_code(arena, random);
    size_t mutations = family->least_mutations +
                       random_below(random, family->most_mutations - family->least_mutations + 1);
    while (mutations--)
        text = mutate(arena, grammar, text, random);
    return text;
}
