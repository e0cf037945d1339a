// The parts of explain.h that look at a whole result.
#include "report/story/explain.h"

#include "base/phrase.h"
#include "explorer/runs/diagnosis.h"
#include "report/story/claim.h"
#include "report/story/describe.h"
#include "report/story/processes.h"

// Why a lock can starve nobody and still have no bound.
static void tell_unfairness(const Narrator *narrator, const Trace *trace, Text *text) {
    const LoopSummary loop = trace->diagnosis->loop;
    const ActorSet neglected = loop_neglected(&loop);
    text_add(text, " Yet nobody starves, and both are true. Bounded waiting assumes no fairness");
    if (neglected)
        text_printf(text, ", and in this loop %s could move but is never scheduled",
                    describe_actor(narrator, (uint32_t)__builtin_ctzll(neglected)));
    text_add(text, ". A fair scheduler ends every wait, but may take any time to do so.");
}

static void tell_overtaking(const Narrator *narrator, const Result *result, const Trace *trace,
                            Text *text) {
    if (findings_verdict(result->findings, PROPERTY_STARVATION_FREEDOM) == VERDICT_HOLDS)
        tell_unfairness(narrator, trace, text);
    if (result->doorway_end.line)
        text_printf(text,
                    " Waiting is counted from the first action here, and the overtaking happens "
                    "before the process first has to wait. To count from the end of its doorway, "
                    "write 'request;' above line %u.",
                    result->doorway_end.line);
}

const char *explain_finding(const Narrator *narrator, const Result *result,
                            const Finding *finding) {
    if (finding->verdict == VERDICT_HOLDS && !finding->trace)
        return NULL;
    if (finding->verdict == VERDICT_UNKNOWN)
        return finding->reason ? finding->reason : result->coverage.limit_reason;
    if (finding->impossible)
        return claim_tell_impossible(narrator, finding);
    Text text = {.arena = narrator->arena};
    text_add(&text, explain_trace(narrator, finding->property, finding->trace));
    if (finding->trace->ending == ENDING_OVERTAKING)
        tell_overtaking(narrator, result, finding->trace, &text);
    if (finding->holds_if_strongly_fair)
        text_printf(&text,
                    " Strong fairness would end this: with --fairness strong, a process that can "
                    "move again and again does move, and %s holds.",
                    finding->name);
    return text_string(&text);
}

static const char *tell_bound(Arena *arena, const Result *result) {
    if (!result->bound_exact)
        return string_printf(arena, "bound at most %u (no run was found to reach it)",
                             result->bound);
    if (!result->bound)
        return "bound 0: nobody enters while a process waits";
    return string_printf(arena, "bound %u: at most %u %s while a process waits", result->bound,
                         result->bound, result->bound == 1 ? "entry" : "entries");
}

static void add_buffer_limit(const Narrator *narrator, const Result *result, Strings *parts) {
    if (result->coverage.buffer_filled)
        VEC_PUSH(narrator->arena, parts,
                 string_printf(narrator->arena, "up to buffer size %u",
                               narrator->model->options.buffer_size));
}

static const char *tell_holding(const Narrator *narrator, const Result *result,
                                const Finding *finding) {
    Arena *arena = narrator->arena;
    const Property property = finding->property;
    if (finding->trace)
        return explain_ending(narrator, finding->trace);
    Strings parts = {0};
    if (property == PROPERTY_BOUNDED_WAITING)
        VEC_PUSH(arena, &parts, tell_bound(arena, result));
    if (property == PROPERTY_MUTUAL_EXCLUSION && result->never_enter)
        VEC_PUSH(arena, &parts,
                 string_printf(arena, "but %s never %s",
                               phrase_processes(arena, narrator->model, result->never_enter),
                               phrase_agree(result->never_enter, "enters", "enter")));
    if (finding->never_happens.count)
        VEC_PUSH(arena, &parts,
                 string_printf(arena, "but %s", claim_tell_never(arena, finding->never_happens)));
    if (result->creates_no_thread)
        VEC_PUSH(arena, &parts, "but no thread is ever created");
    add_buffer_limit(narrator, result, &parts);
    if (result->coverage.errors_cut_runs)
        VEC_PUSH(arena, &parts, "in runs without an error");
    return phrase_join(arena, parts, "; ");
}

static const char *tell_violation(const Narrator *narrator, const Result *result,
                                  const Finding *finding) {
    Arena *arena = narrator->arena;
    Strings parts = {0};
    VEC_PUSH(arena, &parts,
             finding->impossible ? claim_summarise_impossible(narrator, finding)
                                 : explain_ending(narrator, finding->trace));
    if (finding->further.count)
        VEC_PUSH(
            arena, &parts,
            string_printf(arena, "%zu more %s", finding->further.count,
                          finding->further.count == 1 ? "condition fails" : "conditions fail"));
    if (finding->holds_if_strongly_fair)
        VEC_PUSH(arena, &parts, "holds with --fairness strong");
    if (finding_rests_on_all_runs(narrator->model, finding))
        add_buffer_limit(narrator, result, &parts);
    return phrase_join(arena, parts, "; ");
}

const char *explain_verdict(const Narrator *narrator, const Result *result,
                            const Finding *finding) {
    static const char *const limits[] = {
        [LIMIT_NONE] = "",
        [LIMIT_TIME] = "time limit reached",
        [LIMIT_MEMORY] = "memory limit reached",
        [LIMIT_INTERRUPT] = "interrupted",
        [LIMIT_GROWTH] = "a value keeps growing",
        [LIMIT_STEP] = "one step is too much work",
        [LIMIT_SIZE] = "too many states",
    };
    if (finding->verdict == VERDICT_VIOLATED)
        return tell_violation(narrator, result, finding);
    if (finding->verdict == VERDICT_UNKNOWN && narrator->model->c &&
        result->coverage.limit == LIMIT_STEP)
        return "a step was given up";
    if (finding->verdict == VERDICT_UNKNOWN)
        return limits[result->coverage.limit];
    return tell_holding(narrator, result, finding);
}

static bool same_run(const Trace *left, const Trace *right) {
    if (left->start.move.choice != right->start.move.choice ||
        left->steps.count != right->steps.count || left->loop_start != right->loop_start)
        return false;
    for (size_t i = 0; i < left->steps.count; i++) {
        const Move a = left->steps.items[i].move, b = right->steps.items[i].move;
        if (a.actor != b.actor || a.choice != b.choice)
            return false;
    }
    return true;
}

// A sentence that serves where the same run is already explained as `first`; otherwise NULL.
static const char *tell_consequence(const Narrator *narrator, const Trace *first, Property property,
                                    const Trace *trace) {
    if (first->ending == ENDING_DEADLOCK && trace->ending == ENDING_STANDSTILL)
        return string_printf(narrator->arena, "So %s never %s.",
                             describe_actor(narrator, trace->victim),
                             property == PROPERTY_TERMINATION ? "ends" : "enters");
    if (first->ending == ENDING_FAIR_LOOP && trace->ending == ENDING_OVERTAKING)
        return string_printf(narrator->arena, "So no number bounds how often %s is overtaken.",
                             describe_actor(narrator, trace->victim));
    return NULL;
}

static const char *tell_paragraph(const Narrator *narrator, const Result *result,
                                  const Finding *finding, const Trace *trace,
                                  const Counterexample *example) {
    const Property property = finding->property;
    if (trace != finding->trace)
        return explain_trace(narrator, property, trace);
    const char *paragraph = tell_consequence(narrator, example->trace, property, trace);
    if (!paragraph || (property == PROPERTY_BOUNDED_WAITING && result->doorway_end.line))
        return explain_finding(narrator, result, finding);
    return paragraph;
}

static void add_run(const Narrator *narrator, const Result *result, const Finding *finding,
                    const Trace *trace, Counterexamples *examples) {
    Arena *arena = narrator->arena;
    size_t at = 0;
    while (at < examples->count && !same_run(examples->items[at].trace, trace))
        at++;
    if (at == examples->count)
        VEC_PUSH(arena, examples, (Counterexample){.trace = trace, .property = finding->property});
    Counterexample *example = &examples->items[at];
    example->properties |= PROPERTY_BIT(finding->property);
    VEC_PUSH(arena, &example->traces, trace);
    example->title =
        phrase_list(arena, properties_names(arena, narrator->model, example->properties));
    const char *paragraph = tell_paragraph(narrator, result, finding, trace, example);
    if (!strings_have(example->explanation, paragraph))
        VEC_PUSH(arena, &example->explanation, paragraph);
}

static Counterexamples gather_runs(const Narrator *narrator, const Result *result,
                                   Verdict verdict) {
    Counterexamples examples = {0};
    for (size_t k = 0; k < result->findings.count; k++) {
        const Finding *finding = &result->findings.items[k];
        if (finding->verdict != verdict || !finding->trace)
            continue;
        add_run(narrator, result, finding, finding->trace, &examples);
        for (size_t i = 0; i < finding->further.count; i++)
            add_run(narrator, result, finding, finding->further.items[i], &examples);
    }
    return examples;
}

Counterexamples explain_counterexamples(const Narrator *narrator, const Result *result) {
    return gather_runs(narrator, result, VERDICT_VIOLATED);
}

Counterexamples explain_witnesses(const Narrator *narrator, const Result *result) {
    return gather_runs(narrator, result, VERDICT_HOLDS);
}
