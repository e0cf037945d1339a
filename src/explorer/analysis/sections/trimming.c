#include "explorer/analysis/sections/trimming.h"

#include "base/numbers.h"
#include "explorer/analysis/sections/local_loops.h"
#include "explorer/analysis/slices.h"

enum {
    MAX_PASSES = 16, // of one round; past that it is given up
    MAX_ROUNDS = 12,
    LEAST_GAIN = 8, // another round is made if the last ruled out one part in so many
};

typedef _Atomic(TrimmedSet) SharedSet;

typedef enum { PASS_START, PASS_TURNS, PASS_SPREAD, PASS_KEEP } PassKind;

// What the inner loops read.
typedef struct {
    StateGraph graph;
    EdgeLabel excluded;
    TrimmedSet needed; // a state is kept only if it is for all of these
    // By state: those for which it is kept, that are at a head, and that can reach a turn from
    // there.
    TrimmedSet *kept, *heads;
    SharedSet *reaches;
} Sets;

typedef struct {
    const Analysis *analysis;
    bool only_trying;
    uint32_t processes[MAX_TRIMMED], count;
    const uint8_t *locals[MAX_TRIMMED];     // by content
    TrimmedSet bit_of[MODEL_MAX_PROCESSES]; // by process
    Sets sets;

    // Of one pass.
    PassKind kind;
    atomic_size_t total;
} Trimming;

static inline TrimmedSet reaches_at(const Sets *sets, uint32_t state) {
    return atomic_load_explicit(&sets->reaches[state], memory_order_relaxed);
}

static inline void set_reaches(const Sets *sets, uint32_t state, unsigned set) {
    atomic_store_explicit(&sets->reaches[state], (TrimmedSet)set, memory_order_relaxed);
}

// An edge that is not followed leads to the state after the last, which is never kept.
static inline uint32_t target_of(const Sets *sets, Edge edge) {
    const uint32_t target = edge.target | -(uint32_t)((edge.label & sets->excluded) != 0);
    return target < sets->graph.count ? target : sets->graph.count;
}

// Each of these four returns what its pass adds up.
static inline size_t keep(const Sets *sets, uint32_t state, unsigned set) {
    const unsigned kept = sets->needed & ~set ? 0 : set;
    sets->kept[state] = (TrimmedSet)kept;
    set_reaches(sets, state, 0);
    return kept != 0;
}

static inline size_t look_up_contents(const Trimming *trimming, uint32_t state) {
    const StateGraph *graph = &trimming->sets.graph;
    const unsigned needed = LOCAL_MAY_STAY | (trimming->only_trying ? LOCAL_TRYING : 0);
    unsigned stays = 0, heads = 0;
    for (uint32_t i = 0; i < trimming->count; i++) {
        const uint32_t number =
            packing_number(graph->packing, trimming->processes[i], graph_state(graph, state));
        const unsigned local = trimming->locals[i][number];
        stays |= (unsigned)((local & needed) == needed) << i;
        heads |= (unsigned)((local & LOCAL_HEAD) != 0) << i;
    }
    trimming->sets.heads[state] = (TrimmedSet)(heads & stays);
    return keep(&trimming->sets, state, graph->spans[state] & SPAN_EXPANDED ? stays : 0);
}

static inline size_t find_turns(const Sets *sets, const TrimmedSet *bit_of, uint32_t state) {
    if (!sets->kept[state])
        return 0;
    const Edges edges = graph_edges(&sets->graph, state);
    unsigned owed = 0, reaches = 0;
    for (const Edge *edge = edges.begin; edge < edges.end; edge++) {
        const unsigned mover = bit_of[edge_actor(*edge)];
        const uint32_t target = target_of(sets, *edge);
        owed |= edge->label & (STEP_IDLE | STEP_OPTIONAL) ? 0 : mover;
        reaches |= reaches_at(sets, target) | (sets->heads[target] & sets->kept[target] & mover);
    }
    set_reaches(sets, state, (reaches | ~owed) & sets->kept[state]);
    return 0;
}

// The sets only grow, so threads can share a pass: to read one too early leaves more to the next.
static inline size_t spread_back(const Sets *sets, uint32_t state) {
    const unsigned before = reaches_at(sets, state);
    if (before == sets->kept[state])
        return 0;
    const Edges edges = graph_edges(&sets->graph, state);
    unsigned after = before;
    for (const Edge *edge = edges.begin; edge < edges.end; edge++)
        after |= reaches_at(sets, target_of(sets, *edge));
    after &= sets->kept[state];
    if (after != before)
        set_reaches(sets, state, after);
    return after != before;
}

// Most edges lead to later states, so going from the last state back carries a turn furthest. The
// copy tells the compiler that no store to a byte changes the pointers.
static void visit_slice(void *context, size_t begin, size_t end) {
    Trimming *shared = context;
    const Sets sets = shared->sets;
    const uint32_t limit = shared->analysis->state_limit, first = limit - (uint32_t)end;
    size_t total = 0;
    for (uint32_t state = limit - (uint32_t)begin; state-- > first;) {
        if (shared->kind == PASS_SPREAD)
            total += spread_back(&sets, state);
        else if (shared->kind == PASS_TURNS)
            total += find_turns(&sets, shared->bit_of, state);
        else if (shared->kind == PASS_KEEP)
            total += keep(&sets, state, reaches_at(&sets, state));
        else
            total += look_up_contents(shared, state);
    }
    shared->total += total;
}

static size_t run_pass(Trimming *trimming, PassKind kind) {
    trimming->kind = kind;
    trimming->total = 0;
    slices_visit(trimming->analysis, trimming->analysis->state_limit, visit_slice, trimming);
    return trimming->total;
}

// Updates how many states are kept. Returns false if the round was given up, with no change.
static bool run_round(Trimming *trimming, size_t *kept) {
    run_pass(trimming, PASS_TURNS);
    for (uint32_t passes = 0; passes < MAX_PASSES; passes++) {
        if (!run_pass(trimming, PASS_SPREAD)) {
            *kept = run_pass(trimming, PASS_KEEP);
            return true;
        }
    }
    return false;
}

static void run_rounds(Trimming *trimming, size_t kept) {
    for (size_t rounds = 0, before = SIZE_MAX;
         kept && kept <= before - before / LEAST_GAIN - 1 && rounds < MAX_ROUNDS; rounds++) {
        before = kept;
        if (!run_round(trimming, &kept))
            return;
    }
}

// Returns false if there is to be no trimming; otherwise `kept` is how many states are so far.
static bool start(Trimming *trimming, Analysis *analysis, ActorSet processes, size_t *kept) {
    const StateGraph *graph = analysis->graph;
    const size_t count = (size_t)graph->count + 1;
    assert(!analysis->trimmed.start); // fresh pages are all 0
    if (!graph->local_steps || !processes || __builtin_popcountll(processes) > MAX_TRIMMED ||
        !pages_try_grow(&analysis->trimmed, analysis->budget, 3 * count))
        return false;
    trimming->analysis = analysis;
    Sets *sets = &trimming->sets;
    sets->graph = *graph;
    sets->kept = analysis->trimmed.start;
    sets->heads = sets->kept + count;
    sets->reaches = (SharedSet *)(sets->heads + count);
    Arena *scratch = arena_create_child(analysis->arena);
    for (; processes; processes &= processes - 1) {
        const uint32_t process = (uint32_t)__builtin_ctzll(processes);
        trimming->bit_of[process] = (TrimmedSet)(1U << trimming->count);
        sets->needed |= trimming->only_trying ? 0 : trimming->bit_of[process];
        trimming->locals[trimming->count] = local_loops_find(graph, scratch, process);
        trimming->processes[trimming->count++] = process;
    }
    *kept = run_pass(trimming, PASS_START);
    arena_destroy(scratch);
    return true;
}

// Any of the processes will do, but only those that keep their places along a path.
const TrimmedSet *trimming_for_progress(Analysis *analysis) {
    const StateGraph *graph = analysis->graph;
    const ActorSet first = ACTOR_BIT(least(graph->model->processes.count, MAX_TRIMMED)) - 1;
    Trimming trimming = {.sets.excluded = STEP_ENTERS | STEP_SPURIOUS};
    size_t kept;
    if (!start(&trimming, analysis, symmetry_apart_among(graph->symmetry, first), &kept))
        return NULL;
    run_rounds(&trimming, kept);
    return analysis->budget->limit ? NULL : trimming.sets.kept;
}

// A second round seldom rules out more, since the others may stand still while one spins.
const TrimmedSet *trimming_for_starvation(Analysis *analysis, ActorSet processes) {
    Trimming trimming = {.only_trying = true, .sets.excluded = STEP_SPURIOUS};
    size_t kept;
    if (!start(&trimming, analysis, processes, &kept))
        return NULL;
    run_round(&trimming, &kept);
    return analysis->budget->limit ? NULL : trimming.sets.kept;
}
