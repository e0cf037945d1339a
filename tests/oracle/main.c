// Gives the explorer's verdicts a second opinion. See docs/testing.md.
#include "base/intern.h"
#include "compare/trial.h"
#include "generate/families.h"
#include "platform/file.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXIT_USAGE = 2,
    DRAWS_PER_SEED = 200,
    FILE_MAX_STATES = 6000,
    SANITIZED_DIVISOR = 8, // of the number of programs
    COMPLAINTS_SHOWN = 6,
    KEPT_HEAP_BYTES = 32 << 20,
};

typedef struct {
    Arena *arena;
    size_t divisor;
    bool verbose;
    Tally tally;
    size_t failures;
} Campaign;

// Returns false if the program could not be compared.
static bool try_program(Campaign *campaign, const char *name, Trial *trial) {
    if (campaign->verbose) {
        printf("// %s %s\n%s\n", name, trial->flags, trial->text);
        fflush(stdout);
    }
    trial->tally = &campaign->tally;
    const bool compared = trial_run(trial);
    campaign->failures += trial->complaints.count > 0;
    for (size_t i = 0; i < trial->complaints.count && i < COMPLAINTS_SHOWN; i++)
        printf("%s %s: %s\n", name, trial->flags, trial->complaints.items[i]);
    fflush(stdout);
    return compared;
}

// Draws again until a program compiles and is small enough.
static void try_seed(Campaign *campaign, const Grammar *grammar, const ProgramFamily *family,
                     uint64_t seed) {
    Random random = {seed};
    bool compared = false;
    for (int draw = 0; !compared && draw < DRAWS_PER_SEED; draw++) {
        Arena *arena = arena_create_child(campaign->arena);
        Trial trial = {arena, .max_states = family->max_states, .allow_partial = family->endless,
                       .is_about_reductions = family->is_about_reductions};
        trial.text = family_write(arena, grammar, family, &random);
        trial.flags = grammar_write(arena, grammar, family->flags_rule, &random);
        const char *name = string_printf(arena, "%s %llu", family->name, (unsigned long long)seed);
        compared = try_program(campaign, name, &trial);
        arena_destroy(arena);
    }
    if (!compared) {
        printf("%s %llu: no program could be compared\n", family->name, (unsigned long long)seed);
        campaign->failures++;
    }
}

// With no flags, and with those of each `// expect FLAGS:` line.
static void try_file(Campaign *campaign, const char *path) {
    static const char MARK[] = "// expect ";
    Text text = {.arena = campaign->arena};
    if (file_read(path, LANG_MAX_FILE_BYTES, &text) != 0) {
        printf("%s: cannot be read\n", path);
        campaign->failures++;
        return;
    }
    Interner variants = {.arena = campaign->arena};
    intern_add(&variants, "", 0);
    for (const char *at = text_string(&text); (at = strstr(at, MARK));) {
        at += strlen(MARK);
        intern_add(&variants, at, strcspn(at, ":\n"));
    }
    for (size_t i = 0; i < variants.entries.count; i++) {
        Arena *arena = arena_create_child(campaign->arena);
        const InternEntry *flags = &variants.entries.items[i];
        Trial trial = {arena, text_string(&text), string_copy(arena, flags->bytes, flags->length),
                       FILE_MAX_STATES, .allow_partial = true};
        try_program(campaign, path, &trial);
        arena_destroy(arena);
    }
}

static void print_verdicts(const char *name, const size_t *verdicts) {
    printf("%-24s %8zu %8zu %8zu\n", name, verdicts[VERDICT_HOLDS], verdicts[VERDICT_VIOLATED],
           verdicts[VERDICT_UNKNOWN]);
}

static void print_tally(const Campaign *campaign) {
    static const char *const kinds[] = {[CLAIM_FORMULA] = "formulas",
                                        [CLAIM_POSSIBLE] = "possible",
                                        [CLAIM_ALWAYS_POSSIBLE] = "always possible"};
    const Tally *tally = &campaign->tally;
    printf("%-24s %8s %8s %8s\n", "", "holds", "violated", "unknown");
    FOR_EACH_PROPERTY(property, properties_all(NULL))
        print_verdicts(property_name(NULL, property), tally->verdicts[property]);
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
        print_verdicts(kinds[kind], tally->verdicts[PROPERTY_FIRST_CLAIM + kind]);
    printf("%zu programs: %zu explored in part, %zu wide enough for threads, %zu reduced, "
           "%zu proved for unbounded values\n",
           tally->programs, tally->partial, tally->threaded, tally->reduced, tally->proofs);
    printf("%zu abstracted from the start, with %zu proofs and %zu left unknown by that alone\n",
           tally->forced, tally->forced_proofs, tally->forced_unknowns);
    printf("%zu with a smaller graph once that is reduced\n", tally->reduced_graphs);
    printf("%zu shifting loops unrolled, %zu outcomes\n", tally->shifted, tally->outcomes);
    printf(
        "%zu violations that strong fairness ends, %zu empty premises, %zu further invariants that "
        "fail, %zu statements not reached\n",
        tally->strong_helps, tally->empty_premises, tally->further_failures, tally->unreached);
    printf("%zu programs with a disagreement\n", campaign->failures);
}

static int run(Campaign *campaign, int argc, char **argv) {
    const ProgramFamily *family = argc == 3 || argc == 4 ? family_find(argv[1]) : NULL;
    if (family) {
        const Grammar *grammar = grammar_load(campaign->arena);
        const uint64_t first = strtoull(argv[2], NULL, 10);
        const uint64_t count = argc == 4 ? strtoull(argv[3], NULL, 10) / campaign->divisor : 1;
        campaign->verbose = argc == 3;
        for (uint64_t i = 0; i < count; i++)
            try_seed(campaign, grammar, family, first + i);
    } else if (argc > 2 && string_equals(argv[1], "files")) {
        for (int i = 2; i < argc; i += (int)campaign->divisor)
            try_file(campaign, argv[i]);
    } else {
        fputs("usage: oracle FAMILY SEED [COUNT]\n"
              "       oracle files FILE...\n",
              stderr);
        return EXIT_USAGE;
    }
    print_tally(campaign);
    return campaign->failures || !campaign->tally.programs ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int argc, char **argv) {
    // Each program would otherwise pay for fresh pages, which takes longer than checking it.
    mallopt(M_MMAP_THRESHOLD, KEPT_HEAP_BYTES);
    mallopt(M_TRIM_THRESHOLD, 8 * KEPT_HEAP_BYTES);
    const char *sanitized = getenv("INTERLEAVE_SANITIZED");
    Campaign campaign = {arena_create(),
                         .divisor = sanitized && *sanitized == '1' ? SANITIZED_DIVISOR : 1};
    if (!campaign.arena)
        return EXIT_FAILURE;
    const int status = run(&campaign, argc, argv);
    arena_destroy(campaign.arena);
    return status;
}
