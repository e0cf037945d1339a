#include "explorer/variation.h"

#include "base/text.h"
#include "explorer/runs/walk.h"
#include "vm/layout.h"

#include <stdlib.h>
#include <string.h>

enum {
    OUTPUTS_SHOWN = 4,
    SEARCH_STATES = 200000, // beyond those of the check
    SAMPLED_RUNS = 6,
    SAMPLE_WORK = 10000000, // see vm_work()
};

typedef struct {
    uint32_t address;
    Word value;
} CellValue;

typedef struct {
    Exploration *exploration;
    Arena *scratch;
    Word *state;
    Interner values;  // of CellValue
    Interner outputs; // their numbers in the graph, or else their texts
    Interner shown;   // the numbers of those in Variation.outputs
    Variation variation;
} Endings;

static bool has_opcode(const Code *code, Opcode op) {
    for (size_t at = 0; at < code->instructions.count; at++)
        if (code->instructions.items[at].op == op)
            return true;
    return false;
}

static bool model_has_opcode(const Model *model, Opcode op) {
    for (size_t p = 0; p < model->processes.count; p++)
        if (has_opcode(&model->processes.items[p].code, op))
            return true;
    return has_opcode(&model->init, op);
}

bool variation_states_nothing(const Model *model) {
    return !model->c && !property_applies(PROPERTY_PROGRESS, model) && !model->observers.count &&
           !model->claims.count && !model_has_opcode(model, OP_VERIFY);
}

static void add_values(Endings *endings, const Word *state) {
    const Model *model = endings->exploration->model;
    for (uint32_t address = 0; address < model->cells.count; address++)
        if (view_is_number(model, address))
            intern_add(&endings->values, &(CellValue){address, state[address]}, sizeof(CellValue));
}

// Leaves the state in `endings->state`, and returns where its output's number is.
static const Word *unpack(Endings *endings, uint32_t state) {
    const StateGraph *graph = &endings->exploration->search->graph;
    packing_unpack(graph->packing, graph_state(graph, state), endings->state);
    return &endings->state[layout_output(graph->model)];
}

static bool has_output_not_shown(void *context, uint32_t state) {
    Endings *endings = context;
    return graph_is_finished(&endings->exploration->search->graph, state) &&
           intern_add_if_new(&endings->shown, unpack(endings, state), sizeof(Word));
}

// The graph has only a number for an output, so a run to it is replayed.
static void show_outputs(Endings *endings) {
    Exploration *exploration = endings->exploration;
    Analysis *analysis = exploration_analyse(exploration, SCOPE_WHOLE);
    const PathQuery query = {.is_goal = has_output_not_shown, .context = endings};
    for (size_t i = 0; i < OUTPUTS_SHOWN && i < endings->outputs.entries.count; i++) {
        Run run = {.victim = NONE};
        const Trace *trace = paths_extend(&analysis->paths, &query, &run)
                                 ? exploration_replay(exploration, &run)
                                 : NULL;
        if (trace)
            VEC_PUSH(exploration->arena, &endings->variation.outputs,
                     trace_output(exploration->arena, trace));
    }
}

static void read_graph(Endings *endings) {
    const StateGraph *graph = &endings->exploration->search->graph;
    for (uint32_t state = 0; state < graph->count; state++) {
        if (budget_is_spent_at(&endings->exploration->budget, state))
            return;
        if (graph_is_finished(graph, state)) {
            intern_add(&endings->outputs, unpack(endings, state), sizeof(Word));
            add_values(endings, endings->state);
        }
    }
    endings->variation.complete = true;
    if (endings->outputs.entries.count > 1)
        show_outputs(endings);
}

// Returns false if the run meets an error, stops, or uses up the work before it has finished.
static bool run_to_end(Endings *endings, Machine *machine, Random *random, Text *output) {
    const Model *model = vm_model(machine);
    Arena *arena = arena_create_child(endings->scratch);
    const Step *step = walk_pick_start(machine, arena, random);
    bool finished = false;
    while (step && !step->error && !finished && vm_work(machine) < SAMPLE_WORK) {
        step_add_output(output, step);
        memcpy(endings->state, step->state, vm_state_size(model) * sizeof(Word));
        finished = view_finished(model, endings->state);
        arena_destroy(arena);
        arena = arena_create_child(endings->scratch);
        step = walk_pick_step(machine, arena, random, endings->state);
    }
    arena_destroy(arena);
    return finished;
}

static void sample_runs(Endings *endings) {
    Exploration *exploration = endings->exploration;
    Machine *machine = vm_create(endings->scratch, exploration->model);
    vm_watch(machine, budget_must_stop, &exploration->budget);
    Random random = {0};
    for (uint32_t run = 0; run < SAMPLED_RUNS && !budget_is_spent(&exploration->budget); run++) {
        Text output = {.arena = exploration->arena};
        if (!run_to_end(endings, machine, &random, &output))
            continue;
        add_values(endings, endings->state);
        if (intern_add_if_new(&endings->outputs, text_string(&output), output.length) &&
            endings->outputs.entries.count <= OUTPUTS_SHOWN)
            VEC_PUSH(exploration->arena, &endings->variation.outputs, text_string(&output));
    }
}

static int compare_cell_values(const void *left, const void *right) {
    const CellValue *one = left, *other = right;
    if (one->address != other->address)
        return one->address < other->address ? -1 : 1;
    return (one->value > other->value) - (one->value < other->value);
}

static void list_varying_cells(Endings *endings) {
    Arena *arena = endings->exploration->arena;
    const size_t count = endings->values.entries.count;
    CellValue *sorted = ARENA_ARRAY(endings->scratch, CellValue, count);
    for (size_t i = 0; i < count; i++)
        sorted[i] = *(const CellValue *)endings->values.entries.items[i].bytes;
    qsort(sorted, count, sizeof *sorted, compare_cell_values);
    for (size_t i = 0; i < count;) {
        CellEndings cell = {.address = sorted[i].address};
        for (; i < count && sorted[i].address == cell.address; i++)
            VEC_PUSH(arena, &cell.values, sorted[i].value);
        if (cell.values.count > 1)
            VEC_PUSH(arena, &endings->variation.cells, cell);
    }
}

// The graph of a check has no output, and goes on past the moment at which an outcome is taken.
static bool check_graph_will_do(const Model *model) {
    return !model_has_opcode(model, OP_PRINT_TEXT) && !model_has_opcode(model, OP_PRINT_VALUE) &&
           (size_t)__builtin_popcountll(view_non_daemons(model)) == model->processes.count;
}

Variation variation_find(Exploration *exploration) {
    Arena *scratch = arena_create_child(exploration->arena);
    Endings endings = {exploration,
                       scratch,
                       ARENA_ARRAY(scratch, Word, vm_state_size(exploration->model)),
                       .values = {.arena = scratch},
                       .outputs = {.arena = scratch},
                       .shown = {.arena = scratch}};
    const Search *search = exploration->search;
    // A check that went back to real values in vain has shown that they are too many.
    if (search->end == SEARCH_COMPLETE &&
        !(search->is_exact && search->plan.keeps_edges && check_graph_will_do(exploration->model)))
        exploration_search(exploration, (Plan){.keeps_edges = true,
                                               .for_outcomes = true,
                                               .max_states = search->store.count + SEARCH_STATES});
    if (search->end == SEARCH_COMPLETE) {
        read_graph(&endings);
    } else {
        budget_clear_limit(&exploration->budget);
        sample_runs(&endings);
    }
    list_varying_cells(&endings);
    endings.variation.output_count = endings.outputs.entries.count;
    arena_destroy(scratch);
    return endings.variation;
}
