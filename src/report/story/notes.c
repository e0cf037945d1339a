#include "report/story/notes.h"

#include "base/phrase.h"
#include "report/story/advice.h"
#include "report/story/claim.h"
#include "report/story/processes.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const Model *model;
    Strings list;
} Notes;

static void add_note(Notes *notes, const char *format, ...) PRINTF_LIKE(2, 3);

// A repeat is dropped: several properties may be unknown for one reason.
static void add_note(Notes *notes, const char *format, ...) {
    Text note = {.arena = notes->arena};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&note, format, arguments);
    va_end(arguments);
    if (!strings_have(notes->list, text_string(&note)))
        VEC_PUSH(notes->arena, &notes->list, text_string(&note));
}

static const char *names(const Notes *notes, ActorSet processes) {
    return phrase_processes(notes->arena, notes->model, processes);
}

static void note_machine(Notes *notes) {
    const ModelOptions *options = &notes->model->options;
    const char *unit = options->statement_atomicity ? "Each assignment and each test is one step"
                                                    : "Each shared read or write is one step";
    if (options->memory == MEMORY_SC)
        add_note(notes, "%s, and memory is sequentially consistent.", unit);
    else
        add_note(notes, "%s. Memory is %s, with room for %s in each buffer.", unit,
                 options->memory == MEMORY_TSO ? "TSO: stores are buffered, and drain in order"
                                               : "PSO: stores are buffered, in order per address",
                 phrase_count(notes->arena, options->buffer_size, "store"));
    if (options->spurious_wakeups)
        add_note(notes, "A sleeper on a %s may wake unprompted.",
                 notes->model->c ? "condition variable" : "Mesa condition");
    for (size_t i = 0;
         notes->model->c && !options->spurious_wakeups && i < notes->model->objects.count; i++)
        if (notes->model->objects.items[i].kind == OBJECT_COND)
            add_note(notes,
                     "Nobody wakes from a condition variable unprompted; --spurious lets them.");
    if (options->strong_fairness)
        add_note(notes, "Fairness is strong: a process that can move again and again, even with "
                        "breaks, does move.");
}

static void note_processors(Notes *notes) {
    const Model *model = notes->model;
    for (size_t p = 0; p < model->processes.count; p++) {
        const uint32_t cpu = model->processes.items[p].cpu;
        Strings sharers = {0};
        for (size_t other = 0; cpu != NONE && other < model->processes.count; other++) {
            const Process *process = &model->processes.items[other];
            if (process->cpu == cpu)
                VEC_PUSH(notes->arena, &sharers,
                         process->priority ? string_printf(notes->arena, "%s (priority %d)",
                                                           process->name, process->priority)
                                           : process->name);
        }
        if (sharers.count)
            add_note(notes, "Processor %u runs %s.", cpu, phrase_list(notes->arena, sharers));
    }
}

static void note_monitors(Notes *notes) {
    for (size_t i = 0; i < notes->model->objects.count; i++) {
        const Object *object = &notes->model->objects.items[i];
        if (object->kind != OBJECT_MONITOR)
            continue;
        add_note(notes,
                 object->hoare
                     ? "%s follows Hoare's rule: a signal hands the monitor to the process that it "
                       "wakes. Write 'mesa monitor' for the other rule."
                     : "%s follows Mesa's rule: the signaller goes on, and the process that it "
                       "wakes must enter again. Write 'hoare monitor' for the other rule.",
                 object->name);
    }
}

static void note_supplied_noncritical(Notes *notes) {
    const Model *model = notes->model;
    bool owed = false;
    for (size_t p = 0; p < model->processes.count; p++) {
        const Location place = model->processes.items[p].noncritical_supplied;
        ActorSet alike = 0;
        for (size_t other = 0; place.source && other < model->processes.count; other++) {
            const Location other_place = model->processes.items[other].noncritical_supplied;
            if (other_place.source == place.source && other_place.line == place.line)
                alike |= ACTOR_BIT(other);
        }
        owed |= model->processes.items[p].noncritical_owed;
        if (alike)
            add_note(notes, "%s %s no 'noncritical;', so one was supplied at line %u.%s",
                     names(notes, alike), phrase_agree(alike, "has", "have"), place.line,
                     owed ? "" : " A process may stay there for ever.");
    }
    if (owed)
        add_note(notes, "The processes wait for each other's work, not only for the section, so a "
                        "supplied 'noncritical' is owed a step: nobody stays there for ever. Write "
                        "'noncritical;' where a process may.");
}

static void note_readings(Notes *notes, const Diagnostics *diagnostics) {
    VEC(const Diagnostic *) by_line = {0};
    for (size_t i = 0; i < diagnostics->list.count; i++) {
        const Diagnostic *diagnostic = &diagnostics->list.items[i];
        if (diagnostic->severity != SEVERITY_ASSUMPTION)
            continue;
        size_t at = by_line.count;
        VEC_PUSH(notes->arena, &by_line, diagnostic);
        for (; at && by_line.items[at - 1]->location.line > diagnostic->location.line; at--)
            by_line.items[at] = by_line.items[at - 1];
        by_line.items[at] = diagnostic;
    }
    for (size_t i = 0; i < by_line.count; i++) {
        const Diagnostic *reading = by_line.items[i];
        if (reading->location.line)
            add_note(notes, "Line %u: %s.", reading->location.line, reading->message);
        else
            add_note(notes, "Throughout: %s.", reading->message);
    }
}

Strings notes_assumptions(Arena *arena, const Model *model, const Diagnostics *diagnostics) {
    Notes notes = {.arena = arena, .model = model};
    note_machine(&notes);
    note_processors(&notes);
    note_monitors(&notes);
    if (diagnostics)
        note_readings(&notes, diagnostics);
    note_supplied_noncritical(&notes);
    return notes.list;
}

Strings notes_of_coverage(Arena *arena, const Model *model, const Coverage *coverage) {
    Notes notes = {.arena = arena, .model = model};
    if (coverage->limit != LIMIT_NONE && coverage->limit_reason)
        add_note(&notes, "%s", coverage->limit_reason);
    if (coverage->errors_cut_runs)
        add_note(&notes, "An error ends the run that meets it, so the other answers cover only "
                         "the remaining runs.");
    if (coverage->buffer_filled)
        add_note(&notes,
                 "A full store buffer stopped a store, so runs that need room for more than %s "
                 "were not tried. Raise --buffer-size to try them.",
                 phrase_count(arena, model->options.buffer_size, "store"));
    return notes.list;
}

static void note_unreached(Notes *notes, const Result *result) {
    if (result->never_enter)
        add_note(
            notes, "%s can never reach %s section, so what holds of it holds for no good reason.",
            names(notes, result->never_enter), phrase_agree(result->never_enter, "its", "their"));
    if (result->entry_unconfirmed)
        add_note(notes,
                 "%s entered no section in any real run that was seen, so what holds may hold for "
                 "no good reason.",
                 names(notes, result->entry_unconfirmed));
    for (size_t s = 0; s < notes->model->sections.count; s++)
        if (result->sections_never_entered >> s & 1)
            add_note(notes, "No process ever enters %s.", notes->model->sections.items[s].name);
}

static void note_empty_claims(Notes *notes, const Result *result) {
    for (size_t k = 0; k < result->findings.count; k++) {
        const Finding *finding = &result->findings.items[k];
        const Claim *claim = property_claim(notes->model, finding->property);
        if (finding->never_happens.count)
            add_note(
                notes,
                "%s holds for an empty reason, at least in part: %s, so nothing has to follow.",
                finding->name, claim_tell_never(notes->arena, finding->never_happens));
        else if (claim && !claim->parts.count)
            add_note(notes, "%s holds for an empty reason: the range of its 'forall' is empty.",
                     finding->name);
    }
}

static void note_unreached_assertions(Notes *notes, const Result *result) {
    for (size_t i = 0; result->reached && i < notes->model->statements.count; i++) {
        const Statement *statement = &notes->model->statements.items[i];
        if (statement->assertion && !result->reached[i])
            add_note(notes, "No run reaches assert(%s) of line %u, so it has checked nothing.",
                     statement->assertion, statement->location.line);
    }
}

static void note_undecided_observers(Notes *notes, const Result *result) {
    for (size_t i = 0; i < result->undecided_observers.count; i++) {
        const Observer *observer = result->undecided_observers.items[i];
        add_note(notes,
                 "The search ended before it could tell whether the %s of line %u fails too.",
                 observer->is_final ? "final condition" : "invariant", observer->location.line);
    }
}

static void note_c(Notes *notes, const Result *result) {
    if (result->creates_no_thread)
        add_note(notes, "No run creates a thread, so nothing has interleaved. If the program needs "
                        "arguments or "
                        "input, give them with --args or --stdin.");
    if (result->repeats_loops)
        add_note(notes, "A long loop whose counter does nothing else was let go on or stop in "
                        "every round, which "
                        "covers every count.");
    if (result->ignores_values)
        add_note(notes,
                 "Values that no test, address or call depends on were left out of the proof%s.",
                 notes->model->c->ignores_overflow ? ", and so was their overflow" : "");
}

static void note_late_request(Notes *notes, const Result *result) {
    const ActorSet early = result->waits_before_request;
    if (early && findings_verdict(result->findings, PROPERTY_BOUNDED_WAITING) == VERDICT_HOLDS)
        add_note(notes, "%s can spin or block before 'request;'. The bound leaves that wait out.",
                 names(notes, early));
    if (early && findings_verdict(result->findings, PROPERTY_FIRST_COME) == VERDICT_HOLDS)
        add_note(notes,
                 "%s can spin or block before 'request;'. First come, first served leaves that "
                 "wait out.",
                 names(notes, early));
}

// A marker that was not recognised would leave two `holds`, and a lock that looks proved.
static void note_unmarked_section(Notes *notes) {
    if (notes->model->speaks_of_section)
        add_note(notes, "The text speaks of a critical section, but none is marked, so "
                        "mutual exclusion was not checked. Write 'critical;' where it is.");
}

// Likewise if it was recognised in only one process.
static void note_lone_section(Notes *notes) {
    const Model *model = notes->model;
    const Process *owner = NULL;
    size_t owners = 0;
    for (size_t p = 0; p < model->processes.count; p++) {
        owner = model->processes.items[p].sections ? &model->processes.items[p] : owner;
        owners += model->processes.items[p].sections != 0;
    }
    if (owner && owners == 1 && model->processes.count > 1)
        add_note(notes, "Only %s has a section marked, so it has nobody to exclude.", owner->name);
}

static const char *what_matters(const Growth *growth) {
    if (growth->kind == GROWTH_RESIDUES)
        return growth->modulus > 1 ? "remainders matter" : "being that high matters";
    return growth->modulus > 1 ? "differences and remainders matter" : "differences matter";
}

static void note_unbounded(Notes *notes, const Unbounded *variables) {
    const Growth *growth = variables->growth;
    if (growth->kind == GROWTH_COUNTER)
        add_note(notes,
                 "Nothing depends on the value of %s, so the proof covers every value; its int "
                 "overflow, which takes more than %s, is left out.",
                 growth->name, phrase_count(notes->arena, growth->safe_updates, "update"));
    else if (growth->kind != GROWTH_TICKETS)
        add_note(notes,
                 "The proof covers every value of %s, since from some point on only %s; int "
                 "overflow, which takes more than %s, is left out.",
                 growth->name, what_matters(growth),
                 phrase_count(notes->arena, growth->safe_updates, "update"));
    else
        add_note(notes, "The proof covers %s (%s); their int overflow is left out.",
                 variables->endless ? "unbounded tickets" : "every value of the tickets",
                 growth->name);
}

// From the weakest; each implies those before it.
static const Property NON_BLOCKING_CLASSES[] = {PROPERTY_OBSTRUCTION_FREEDOM, PROPERTY_LOCK_FREEDOM,
                                                PROPERTY_WAIT_FREEDOM};

// How many classes are no stronger than the strongest that holds.
static size_t classes_reached(const Result *result) {
    size_t count = COUNT_OF(NON_BLOCKING_CLASSES);
    while (count &&
           findings_verdict(result->findings, NON_BLOCKING_CLASSES[count - 1]) != VERDICT_HOLDS)
        count--;
    return count;
}

Property notes_strongest_class(const Result *result) {
    const size_t reached = classes_reached(result);
    return reached ? NON_BLOCKING_CLASSES[reached - 1] : PROPERTY_NONE;
}

static void note_strongest_class(Notes *notes, const Result *result) {
    for (size_t i = 0; i < COUNT_OF(NON_BLOCKING_CLASSES); i++)
        if (!findings_find(result->findings, NON_BLOCKING_CLASSES[i]))
            return;
    const size_t reached = classes_reached(result);
    if (reached == COUNT_OF(NON_BLOCKING_CLASSES)) {
        add_note(notes, "The strongest non-blocking class holds: wait-freedom.");
        return;
    }
    const Finding *next = findings_find(result->findings, NON_BLOCKING_CLASSES[reached]);
    if (reached)
        add_note(notes,
                 "The strongest non-blocking class that holds is %s; the next one up, %s, is %s.",
                 property_name(NULL, notes_strongest_class(result)), next->name,
                 verdict_name(next->verdict));
    else if (next->verdict == VERDICT_VIOLATED)
        add_note(notes, "The program is blocking: not even obstruction-freedom, the weakest "
                        "non-blocking class, holds.");
}

// The limit that a reason may end in has a note already.
static void note_reason(Notes *notes, const char *reason, const Coverage *coverage) {
    const char *limit = coverage->limit != LIMIT_NONE && coverage->limit_reason
                            ? strstr(reason, coverage->limit_reason)
                            : NULL;
    if (limit && limit > reason && string_equals(limit, coverage->limit_reason))
        add_note(notes, "%.*s", (int)(limit - 1 - reason), reason);
    else
        add_note(notes, "%s", reason);
}

Strings notes_of_result(Arena *arena, const Model *model, const Result *result) {
    Notes notes = {arena, model, notes_of_coverage(arena, model, &result->coverage)};
    const Strings advice = advice_notes(arena, model, result);
    for (size_t i = 0; i < advice.count; i++)
        add_note(&notes, "%s", advice.items[i]);
    for (size_t k = 0; k < result->findings.count; k++) {
        const Finding *finding = &result->findings.items[k];
        if (finding->verdict == VERDICT_UNKNOWN && finding->reason)
            note_reason(&notes, finding->reason, &result->coverage);
        if (finding->may_be_longer)
            add_note(&notes,
                     "The run for %s may not be a shortest one: the search for that was too large. "
                     "--no-reduce searches on for it.",
                     finding->name);
    }
    note_undecided_observers(&notes, result);
    note_unreached(&notes, result);
    note_empty_claims(&notes, result);
    note_unreached_assertions(&notes, result);
    note_unmarked_section(&notes);
    note_lone_section(&notes);
    for (size_t i = 0; i < result->unbounded.count; i++)
        note_unbounded(&notes, &result->unbounded.items[i]);
    note_c(&notes, result);
    note_late_request(&notes, result);
    note_strongest_class(&notes, result);
    return notes.list;
}
