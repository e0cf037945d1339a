#include "grade/judge.h"

#include "base/phrase.h"
#include "base/printable.h"
#include "grade/c/stall.h"
#include "models/exit_code.h"
#include "report/story/claim.h"
#include "report/story/explain.h"
#include "report/story/processes.h"
#include "vm/flow.h"
#include "vm/view.h"

typedef struct {
    Arena *arena;
    Attempt *attempt;
    const Test *test;
    CheckedModel search;
    Property property; // the test's; PROPERTY_NONE for a claim that the program turns out to lack
    Judgement judgement;
} TestCheck;

// Its function returns true once it has decided against the submission.
typedef struct {
    bool (*decides)(TestCheck *check);
    const char *cause; // of a failure; see Mark
} FailureRule;

static PRINTF_LIKE(3, 4) bool decide(TestCheck *check, MarkStatus status, const char *format, ...) {
    Text text = {.arena = check->arena};
    const char *flags = check->attempt->rubric->variants.items[check->test->variant].flags;
    if (*flags)
        text_printf(&text, "With %s: ", flags);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    check->judgement.mark.status = status;
    check->judgement.mark.explanation = printable(check->arena, text_string(&text));
    return true;
}

static void point_at(TestCheck *check, Location location) {
    if (!attempt_has_line(check->attempt, location))
        return;
    check->judgement.mark.line = location.line;
    check->judgement.mark.file = attempt_file_of(check->attempt, location);
}

// The submission's last line that the run reaches; the victim's or the error's, if there is one.
static void point_at_end(TestCheck *check, const Model *model, const Trace *trace) {
    const Step *last = &trace->start;
    for (size_t i = 0; i < trace->steps.count; i++) {
        last = &trace->steps.items[i];
        if (last->action && (trace->victim == NONE || last->move.actor == trace->victim))
            point_at(check, last->action->location);
    }
    if (last->error)
        point_at(check, last->error_location);
    else if (trace->victim != NONE)
        point_at(check, view_process(model, last->state, trace->victim).next->location);
}

static const char *take_evidence(TestCheck *check, CheckedModel search, Property property) {
    const Finding *finding = findings_find(search.result->findings, property);
    const Trace *trace = finding->trace;
    check->judgement.trace = trace;
    check->judgement.search = search;
    check->judgement.property = property;
    if (trace)
        point_at_end(check, search.model, trace);
    const Narrator narrator = narrator_create(check->arena, search.model);
    return explain_finding(&narrator, search.result, finding);
}

static Verdict verdict_of(CheckedModel search, Property property) {
    return findings_verdict(search.result->findings, property);
}

static bool is_faulty(TestCheck *check, CheckedModel search) {
    return search.result->internal_error &&
           decide(check, MARK_UNKNOWN,
                  "A fault in interleave, not in the submission, left this without a verdict: %s",
                  search.result->internal_error);
}

const char *judge_limit_reached(Arena *arena, const Rubric *rubric, Limit limit) {
    const char *which = limit == LIMIT_TIME
                            ? string_printf(arena, "time limit of %g s", rubric->seconds)
                            : string_printf(arena, "memory limit of %zu MB", rubric->memory >> 20);
    return string_printf(arena, "The %s was reached before a verdict.", which);
}

// The explorer's own advice names flags, where a rubric has limits.
static bool is_unknown(TestCheck *check, CheckedModel search, Property property) {
    if (verdict_of(search, property) != VERDICT_UNKNOWN)
        return false;
    const Limit limit = search.result->coverage.limit;
    if (limit == LIMIT_TIME || limit == LIMIT_MEMORY)
        return decide(check, MARK_UNKNOWN, "%s",
                      judge_limit_reached(check->arena, check->attempt->rubric, limit));
    return decide(check, MARK_UNKNOWN, "A limit was reached before a verdict. %s",
                  findings_find(search.result->findings, property)->reason);
}

static bool has_fault(TestCheck *check) {
    return is_faulty(check, check->search);
}

static bool lacks_claim(TestCheck *check) {
    return check->property == PROPERTY_NONE &&
           decide(check, MARK_UNKNOWN,
                  "The harness has no claim '%s' here, so it cannot be checked.",
                  check->test->property);
}

static bool lacks_section(TestCheck *check) {
    const Property property = check->property;
    return !property_applies(property, check->search.model) &&
           decide(check, MARK_FAILED, "The program has no %s, so %s cannot be checked.",
                  property == PROPERTY_MUTUAL_EXCLUSION ? "critical section" : "section",
                  check->test->property);
}

// A run without the submission's assertions is no run of it where one of them fails first.
static bool own_assertion_fails(TestCheck *check) {
    const CheckedModel search = attempt_search_assertions(check->attempt, check->test->variant);
    return search.model != check->search.model &&
           verdict_of(search, PROPERTY_ASSERTIONS) == VERDICT_VIOLATED;
}

static bool is_violated(TestCheck *check) {
    const Property property = check->property;
    return property != PROPERTY_ASSERTIONS &&
           verdict_of(check->search, property) == VERDICT_VIOLATED && !own_assertion_fails(check) &&
           decide(check, MARK_FAILED, "%s", take_evidence(check, check->search, property));
}

// Which of the harness's checks fails tells one mistake from another.
static void name_error(TestCheck *check) {
    const Step *last = trace_last_step(check->judgement.trace);
    const Attempt *attempt = check->attempt;
    const Location place = last->error_location;
    if (last->error && (check->search.model->c ? place.source && !c_files_have(&attempt->c, place)
                                               : place.source == attempt->rubric->harness))
        check->judgement.mark.cause =
            string_printf(check->arena, "an error on line %u of the harness", place.line);
}

static bool has_error(TestCheck *check) {
    const CheckedModel search = attempt_search_assertions(check->attempt, check->test->variant);
    if (is_faulty(check, search))
        return true;
    if (verdict_of(search, PROPERTY_ASSERTIONS) != VERDICT_VIOLATED)
        return false;
    const char *evidence = take_evidence(check, search, PROPERTY_ASSERTIONS);
    name_error(check);
    return decide(
        check, MARK_FAILED, "%s%s",
        check->property == PROPERTY_ASSERTIONS ? "" : "No test passes while an error can occur. ",
        evidence);
}

static bool is_undecided(TestCheck *check) {
    return is_unknown(check, check->search, check->property) ||
           is_unknown(check, attempt_search_assertions(check->attempt, check->test->variant),
                      PROPERTY_ASSERTIONS);
}

static bool creates_no_thread(TestCheck *check) {
    return check->search.result->creates_no_thread &&
           decide(check, MARK_FAILED, "No thread is ever created, so nothing can interleave.");
}

static bool stalls_harness(TestCheck *check) {
    const CProgram *tree = check->attempt->builds[check->test->variant].tree;
    const bool *reached = check->search.result->reached;
    if (!tree)
        return false;
    if (!reached)
        return decide(check, MARK_UNKNOWN,
                      "It is not known whether the harness gets to its checks.");
    const Stall stall = c_stall_find(tree, &check->attempt->c, reached);
    if (!stall.callee)
        return stall.location.source &&
               decide(check, MARK_FAILED,
                      "No run gets past line %u of the harness to the checks after it, so no test "
                      "passes.",
                      stall.location.line);
    point_at(check, stall.callee->location);
    return decide(check, MARK_FAILED,
                  "No run gets past the call of %s() on line %u of the harness, so no test passes.",
                  stall.callee->name, stall.location.line);
}

static bool shuts_out_process(TestCheck *check) {
    const ActorSet victims = check->search.result->never_enter;
    const ActorSet doubtful = check->search.result->entry_unconfirmed;
    if (!victims && doubtful)
        return decide(check, MARK_UNKNOWN, "It is not known whether %s can ever reach a section.",
                      phrase_processes(check->arena, check->search.model, doubtful));
    return victims &&
           decide(check, MARK_FAILED, "%s can never reach %s section, so no test passes.",
                  phrase_processes(check->arena, check->search.model, victims),
                  phrase_agree(victims, "its", "their"));
}

// A harness's section counts even if only a function that the submission never calls has it.
static bool shuts_off_section(TestCheck *check) {
    const Model *model = check->search.model;
    uint64_t counted = check->attempt->rubric->harness ? UINT64_MAX : 0;
    for (size_t p = 0; p < model->processes.count; p++)
        counted |= model->processes.items[p].sections;
    const uint64_t missed = check->search.result->sections_never_entered & counted;
    return missed &&
           decide(check, MARK_FAILED, "No process can ever reach section %s, so no test passes.",
                  model->sections.items[__builtin_ctzll(missed)].name);
}

static bool competes(const Model *model, const Process *process, Property property) {
    for (size_t s = 0; s < model->sections.count; s++)
        if ((process->sections >> s & 1) &&
            (property != PROPERTY_MUTUAL_EXCLUSION || model->sections.items[s].exclusive))
            return true;
    return false;
}

// A whole program chooses its own processes, and could choose so that there is nothing to check.
static bool is_vacuous(TestCheck *check) {
    const Model *model = check->search.model;
    const Property property = check->property;
    const Rubric *rubric = check->attempt->rubric;
    if (model->c)
        return false;
    // A harness may have left the number of its processes for the submission to define.
    if (rubric->harness)
        return model->processes.count < 2 &&
               !rubric->variants.items[check->test->variant]
                    .settings.values[SETTING_DEFINE]
                    .defines.count &&
               decide(check, MARK_FAILED, "There is only one process, so nothing can interleave.");
    size_t competitors = 0;
    for (size_t p = 0; p < model->processes.count; p++)
        competitors += competes(model, &model->processes.items[p], property);
    if (property_has(property, NEEDS_SECTION) && competitors < 2)
        return decide(check, MARK_FAILED, "Fewer than two processes compete for the section.");
    return !view_non_daemons(model) &&
           (property == PROPERTY_DEADLOCK_FREEDOM || property == PROPERTY_TERMINATION) &&
           decide(check, MARK_FAILED, "Every process is a daemon, so none has to finish.");
}

static bool point_at_request(void *context, const Stmt *stmt) {
    if (stmt->kind == STMT_REQUEST)
        point_at(context, stmt->location);
    return true;
}

static bool counts_from_request(Property property) {
    return property == PROPERTY_BOUNDED_WAITING || property == PROPERTY_FIRST_COME;
}

static bool has_late_request(TestCheck *check) {
    const ActorSet early = check->search.result->waits_before_request;
    if (!counts_from_request(check->property) || !early)
        return false;
    tree_walk_program(check->attempt->builds[check->test->variant].program,
                      &(TreeVisitor){.statement = point_at_request, .context = check});
    return decide(check, MARK_FAILED,
                  "%s can spin or block before passing 'request', so the %s says nothing. Put "
                  "'request' before the first wait.",
                  phrase_processes(check->arena, check->search.model, early),
                  check->property == PROPERTY_FIRST_COME ? "order" : "bound");
}

// Takes the run that reaches the bound, as far as one entry too many. Returns a sentence on it.
static const char *show_overtaking(TestCheck *check, uint32_t entries) {
    const Model *model = check->search.model;
    if (!check->search.result->bound_trace)
        return "";
    Trace *trace = arena_copy(check->arena, check->search.result->bound_trace, 1, sizeof *trace);
    do
        trace->steps.count--;
    while (trace_overtakings(model, trace) >= entries);
    trace->steps.count++;
    point_at(check,
             view_process(model, trace_last_step(trace)->state, trace->victim).next->location);
    check->judgement.trace = trace;
    check->judgement.search = check->search;
    return string_printf(check->arena, " In this run, %s is overtaken %s.",
                         model->processes.items[trace->victim].name,
                         phrase_count(check->arena, entries, "time"));
}

static bool exceeds_bound(TestCheck *check) {
    const Result *result = check->search.result;
    const uint32_t most = check->test->max_bound;
    if (check->property != PROPERTY_BOUNDED_WAITING)
        return false;
    check->judgement.mark.bound = result->bound;
    if (result->bound <= most)
        return false;
    if (!result->bound_exact)
        return decide(check, MARK_UNKNOWN,
                      "The bound is known only to be %u or less, and this test allows %u.",
                      result->bound, most);
    check->judgement.over_bound = true;
    return decide(check, MARK_FAILED,
                  "Others can enter %s while one process waits, and this test allows %u.%s",
                  phrase_count(check->arena, result->bound, "time"), most,
                  show_overtaking(check, most + 1));
}

static bool rests_on_full_buffer(TestCheck *check) {
    const Variant *variant = &check->attempt->rubric->variants.items[check->test->variant];
    return check->search.result->coverage.buffer_filled &&
           !property_is_possibility(check->search.model, check->property) &&
           !variant->settings.values[SETTING_BUFFER_SIZE].given &&
           decide(check, MARK_UNKNOWN,
                  "A store buffer of %u entries fills up, so it is not known what a larger one "
                  "would allow.",
                  check->search.model->options.buffer_size);
}

static bool sticks_in_exit_code(TestCheck *check) {
    const Property asked = check->property;
    if (!property_has(asked, NEEDS_SECTION) || asked == PROPERTY_MUTUAL_EXCLUSION)
        return false;
    const Property property = counts_from_request(asked) ? PROPERTY_PROGRESS : asked;
    if (verdict_of(check->search, property) == VERDICT_VIOLATED)
        return false;
    const CheckedModel search = attempt_search_exit_code(check->attempt, check->test->variant);
    if (!search.result || is_faulty(check, search) || is_unknown(check, search, property))
        return search.result != NULL;
    if (verdict_of(search, property) == VERDICT_HOLDS)
        return false;
    take_evidence(check, search, property);
    return decide(check, MARK_FAILED,
                  "%s can wait for ever after leaving its section, and never get back to "
                  "noncritical. In this trace, section '" EXIT_CODE_SECTION
                  "' marks the end of a round.",
                  search.model->processes.items[check->judgement.trace->victim].name);
}

static bool never_ends(TestCheck *check) {
    const Model *model = check->search.model;
    for (size_t p = 0; p < model->processes.count; p++)
        if (flow_can_end(check->arena, &model->processes.items[p].code))
            return false;
    return true;
}

// A rubric that tests progress or starvation on endless processes asks for entries without end. The
// explorer looks for their end only where that test fails, so this never costs anyone full marks.
static bool closes_for_good(TestCheck *check) {
    const size_t index = check->test->variant;
    const Strings tested = check->attempt->rubric->variants.items[index].properties;
    const Property property = check->property;
    if (property == PROPERTY_PROGRESS || property == PROPERTY_STARVATION_FREEDOM ||
        (!strings_have(tested, property_name(NULL, PROPERTY_PROGRESS)) &&
         !strings_have(tested, property_name(NULL, PROPERTY_STARVATION_FREEDOM))) ||
        !never_ends(check))
        return false;
    ActorSet victims = check->search.result->finitely_many_entries;
    const Result *exit_code =
        victims ? NULL : attempt_search_exit_code(check->attempt, index).result;
    victims |= exit_code ? exit_code->finitely_many_entries : 0;
    return victims &&
           decide(check, MARK_FAILED,
                  "In every run, %s can get through %s section only so many times and then never "
                  "again, so no test passes.",
                  phrase_processes(check->arena, check->search.model, victims),
                  phrase_agree(victims, "its", "their"));
}

static void pass(TestCheck *check) {
    const uint32_t bound = check->judgement.mark.bound;
    const char *name = check->test->property;
    const Strings never =
        findings_find(check->search.result->findings, check->property)->never_happens;
    if (never.count)
        decide(check, MARK_PASSED, "%s holds, but %s.", name,
               claim_tell_never(check->arena, never));
    else if (bound == NONE)
        decide(check, MARK_PASSED, "%s holds.", name);
    else
        decide(check, MARK_PASSED, "%s holds, with a bound of %u.", name, bound);
}

Judgement judge_test(Attempt *attempt, const Test *test) {
    // What is known to be wrong comes before what is unknown. All after is_undecided() rely on a
    // complete search.
    static const FailureRule rules[] = {
        {has_fault, NULL},
        {lacks_claim, NULL},
        {lacks_section, "there is no section"},
        {is_violated, "the property is violated"},
        {has_error, "an error can occur"},
        {is_vacuous, "there is nothing to check"},
        {is_undecided, NULL},
        {creates_no_thread, "there is nothing to check"},
        {stalls_harness, "the harness never gets to its checks"},
        {shuts_out_process, "a process is shut out"},
        {shuts_off_section, "a section is never reached"},
        {has_late_request, "'request' comes after a wait"},
        {exceeds_bound, "the bound is too high"},
        {rests_on_full_buffer, NULL},
        {sticks_in_exit_code, "a process can stay in its exit code"},
        {closes_for_good, "entries come to an end"},
    };
    const char *ignored = attempt->builds[test->variant].ignored_define;
    TestCheck check = {attempt->arena, attempt, test, .judgement.mark = {.line = 1, .bound = NONE}};
    Mark *mark = &check.judgement.mark;
    if (ignored) {
        mark->cause = "a define is ignored";
        decide(&check, MARK_FAILED, "%s", ignored);
        return check.judgement;
    }
    check.search = attempt_search(attempt, test->variant);
    check.property =
        property_from_name(attempt_claims_of(attempt, check.search.model), test->property);
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        mark->cause = rules[i].cause;
        if (rules[i].decides(&check))
            break;
    }
    if (!mark->explanation)
        pass(&check);
    if (mark->status != MARK_FAILED)
        mark->cause = NULL;
    return check.judgement;
}
