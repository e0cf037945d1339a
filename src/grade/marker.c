#include "grade/marker.h"

#include "base/phrase.h"
#include "base/printable.h"
#include "grade/c/includes.h"
#include "grade/page.h"
#include "grade/slug.h"
#include "report/dot/trace.h"
#include "report/json/trace.h"
#include "report/text/trace.h"

#include <string.h>

// A submission decides how long its traces are, so these bound what it adds to a class's report.
enum {
    MOST_TRACE_STEPS = 1000,
    MOST_EXPLANATION_COLUMNS = 2000,
    MOST_TEXT_BYTES = 32 << 10,
};

typedef struct {
    Arena *arena;
    const Marker *marker;
    const Rubric *rubric;
    Attempt attempt;
    Judgement *judgements;
    Sheet sheet; // what has been sent
} Marking;

static void send(Marking *marking, const Text *record) {
    marking->marker->send(record, marking->marker->context);
    sheet_decode(marking->arena, marking->rubric, record->bytes, record->length, &marking->sheet);
}

static void send_mark(Marking *marking, size_t test) {
    Text record = {.arena = marking->arena};
    sheet_encode_mark(test, &marking->judgements[test].mark, &record);
    send(marking, &record);
}

static void send_handout(Marking *marking, const char *name, const char *content) {
    Text record = {.arena = marking->arena};
    sheet_encode_handout((Handout){name, content}, &record);
    send(marking, &record);
}

static const char *clip_line(Arena *arena, const char *text) {
    return printable_clip(arena, printable(arena, text), MOST_EXPLANATION_COLUMNS);
}

// Whole printable lines, as many as fit.
static const char *clip_lines(Arena *arena, const char *text) {
    Text out = {.arena = arena};
    while (*text) {
        const size_t length = strcspn(text, "\n");
        const char *line = printable(arena, string_copy(arena, text, length));
        if (out.length + strlen(line) > MOST_TEXT_BYTES) {
            text_add(&out, "(The rest is left out.)\n");
            break;
        }
        text_printf(&out, "%s\n", line);
        text += length + (text[length] == '\n');
    }
    return text_string(&out);
}

static bool is_in_submission(const Attempt *attempt, Location location) {
    return location.source &&
           (location.source == attempt->source || c_files_have(&attempt->c, location));
}

// The earliest error in the submission; failing that, the first of all.
static Diagnostic main_error(const Attempt *attempt) {
    Diagnostic best = {0};
    for (size_t i = 0; i < attempt->diagnostics.list.count; i++) {
        const Diagnostic error = attempt->diagnostics.list.items[i];
        const bool is_earlier = is_in_submission(attempt, error.location) &&
                                (!is_in_submission(attempt, best.location) ||
                                 (error.location.source == best.location.source &&
                                  error.location.line < best.location.line));
        if (error.severity == SEVERITY_ERROR && (!best.message || is_earlier))
            best = error;
    }
    return best;
}

static void reject(Marking *marking) {
    Arena *arena = marking->arena;
    const Diagnostic error = main_error(&marking->attempt);
    const Location place = error.location;
    const bool is_own = attempt_has_line(&marking->attempt, place);
    const char *file = attempt_file_of(&marking->attempt, place);
    const char *reason = error.message;
    if (place.line && (file || (!is_own && c_files_have(&marking->attempt.c, place))))
        reason = string_printf(arena, "line %u of %s: %s", place.line,
                               includes_base_name(place.source->name), reason);
    else if (is_own)
        reason = string_printf(arena, "line %u: %s", place.line, reason);
    else if (place.source && place.line)
        reason = string_printf(arena, "line %u of the harness: %s", place.line, reason);
    Text errors = {.arena = arena};
    diagnostics_write(&marking->attempt.diagnostics, &errors);
    Text record = {.arena = arena};
    sheet_encode_rejection(clip_line(arena, reason), clip_lines(arena, text_string(&errors)),
                           is_own ? place.line : 1, file, &record);
    send(marking, &record);
}

static Judgement skip(Arena *arena, const Test *prerequisite, MarkStatus its_status) {
    const char *explanation =
        string_printf(arena, "It requires '%s', which %s.", prerequisite->name,
                      its_status == MARK_UNKNOWN ? "reached a limit" : "did not pass");
    return (Judgement){.mark = {MARK_SKIPPED, 1, NONE, .explanation = explanation}};
}

static MarkStatus mark_test(Marking *marking, size_t index) {
    Judgement *judgement = &marking->judgements[index];
    if (judgement->mark.explanation)
        return judgement->mark.status;
    const Test *tests = marking->rubric->tests.items;
    for (size_t i = 0; i < tests[index].prerequisites.count && !judgement->mark.explanation; i++) {
        const size_t other = tests[index].prerequisites.items[i];
        const MarkStatus status = mark_test(marking, other);
        if (status != MARK_PASSED)
            *judgement = skip(marking->arena, &tests[other], status);
    }
    if (!judgement->mark.explanation)
        *judgement = judge_test(&marking->attempt, &tests[index]);
    judgement->mark.explanation = clip_line(marking->arena, judgement->mark.explanation);
    send_mark(marking, index);
    return judgement->mark.status;
}

typedef struct {
    const Narrator *narrator;
    const Trace *trace;
    const char **line;
} TraceWriting;

static void fill_trace(Json root, const void *context) {
    const TraceWriting *writing = context;
    const Json trace = trace_json_add(root, "trace", writing->narrator, writing->trace);
    *writing->line = json_line(trace, MARK_MAX_JSON_BYTES);
}

// One line; NULL if it is too long.
static const char *trace_as_json(const Narrator *narrator, const Trace *trace) {
    const char *line = NULL;
    json_document(narrator->arena, fill_trace, &(TraceWriting){narrator, trace, &line});
    return line;
}

static void add_trace(Marking *marking, size_t index, const char *figure_name) {
    Arena *arena = marking->arena;
    Judgement *judgement = &marking->judgements[index];
    const Trace *trace = judgement->trace;
    if (trace->steps.count > MOST_TRACE_STEPS) {
        judgement->mark.explanation = string_printf(
            arena, "%s The trace has %s, too many to show.", judgement->mark.explanation,
            phrase_count(arena, trace->steps.count, "step"));
        send_mark(marking, index);
        return;
    }
    const Narrator narrator = narrator_create(arena, judgement->search.model);
    Text text = {.arena = arena};
    trace_text_write(&narrator, trace, (Style){.width = marking->marker->width}, &text);
    judgement->mark.trace_text =
        clip_lines(arena, text_string(&text) + strspn(text_string(&text), "\n"));
    if (marking->marker->with_json)
        judgement->mark.trace_json = trace_as_json(&narrator, trace);
    send_mark(marking, index);
    if (marking->marker->with_handouts)
        send_handout(marking, figure_name,
                     trace_dot(&narrator, trace, marking->rubric->tests.items[index].name,
                               judgement->mark.explanation));
}

Strings marker_figure_names(Arena *arena, const Rubric *rubric) {
    Interner taken = {.arena = arena};
    Strings names = {0};
    for (size_t i = 0; i < rubric->tests.count; i++)
        VEC_PUSH(arena, &names,
                 string_printf(arena, "%s.dot", slug_claim(&taken, rubric->tests.items[i].name)));
    return names;
}

void marker_grade(Arena *arena, const Marker *marker, const Submission *submission) {
    const Rubric *rubric = marker->rubric;
    Marking marking = {arena,
                       marker,
                       rubric,
                       attempt_begin(arena, rubric, submission),
                       ARENA_ARRAY(arena, Judgement, rubric->tests.count),
                       sheet_create(arena, rubric, submission)};
    if (marking.attempt.diagnostics.error_count)
        reject(&marking);
    for (size_t i = 0; !marking.sheet.reason && i < rubric->tests.count; i++)
        mark_test(&marking, i);
    marker->on_marked(marker->context);
    const Strings figure_names = marker_figure_names(arena, rubric);
    for (size_t i = 0; i < rubric->tests.count; i++)
        if (marking.judgements[i].trace)
            add_trace(&marking, i, figure_names.items[i]);
    if (marker->with_handouts)
        send_handout(
            &marking, PAGE_NAME,
            page_document(arena, rubric, &marking.sheet, marking.judgements, marker->render));
}
