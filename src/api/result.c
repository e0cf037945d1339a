#include "api/checker.h"
#include "report/check_report.h"
#include "report/story/explain.h"
#include "report/text/trace.h"

static InterleaveVerdict verdict_of(const Interleave *checker, Property property) {
    static const InterleaveVerdict verdicts[] = {[VERDICT_UNKNOWN] = INTERLEAVE_UNKNOWN,
                                                 [VERDICT_HOLDS] = INTERLEAVE_HOLDS,
                                                 [VERDICT_VIOLATED] = INTERLEAVE_VIOLATED};
    if (!checker || !checker->result || property == PROPERTY_COUNT)
        return INTERLEAVE_NOT_CHECKED;
    const Finding *finding = &checker->result->findings[property];
    return finding->checked ? verdicts[finding->verdict] : INTERLEAVE_NOT_CHECKED;
}

const char *interleave_property(const Interleave *checker, size_t index) {
    for (Property property = 0; property < PROPERTY_COUNT; property++)
        if (verdict_of(checker, property) != INTERLEAVE_NOT_CHECKED && index-- == 0)
            return property_name(property);
    return NULL;
}

static InterleaveVerdict worst_verdict(const Interleave *checker) {
    static const InterleaveVerdict worst_first[] = {INTERLEAVE_VIOLATED, INTERLEAVE_UNKNOWN,
                                                    INTERLEAVE_HOLDS};
    for (size_t i = 0; i < COUNT_OF(worst_first); i++)
        for (Property property = 0; property < PROPERTY_COUNT; property++)
            if (verdict_of(checker, property) == worst_first[i])
                return worst_first[i];
    return INTERLEAVE_NOT_CHECKED;
}

InterleaveVerdict interleave_verdict(const Interleave *checker, const char *property) {
    return property ? verdict_of(checker, property_from_name(property)) : worst_verdict(checker);
}

int64_t interleave_bound(const Interleave *checker, bool *exact) {
    const bool holds = verdict_of(checker, PROPERTY_BOUNDED_WAITING) == INTERLEAVE_HOLDS;
    if (exact)
        *exact = holds && checker->result->bound_exact;
    return holds ? (int64_t)checker->result->bound : -1;
}

uint64_t interleave_states(const Interleave *checker) {
    return checker && checker->result ? checker->result->coverage.states : 0;
}

// A text is written only when asked for, since that of a long run is large.
typedef struct {
    const char *(*write)(Interleave *checker, Property property);
    const char *property; // or NULL
    const char *text;
} Request;

static InterleaveStatus answer(Interleave *checker, void *arguments) {
    Request *request = arguments;
    if (!checker->result)
        return checker_fail(checker, INTERLEAVE_BAD_CALL, "nothing has been checked");
    const char *name = request->property ? request->property : "";
    request->text = request->write(checker, property_from_name(name));
    if (!request->text)
        return checker_fail(checker, INTERLEAVE_BAD_CALL, "'%s' was not found violated", name);
    return INTERLEAVE_OK;
}

static const char *ask(Interleave *checker, Request request) {
    return checker_run(checker, answer, &request) == INTERLEAVE_OK ? request.text : NULL;
}

static const char *write_explanation(Interleave *checker, Property property) {
    if (verdict_of(checker, property) == INTERLEAVE_NOT_CHECKED)
        return NULL;
    const Narrator narrator = narrator_create(checker->result_arena, checker->subject.model);
    return explain_finding(&narrator, checker->result, property);
}

const char *interleave_explanation(Interleave *checker, const char *property) {
    return ask(checker, (Request){.write = write_explanation, .property = property});
}

static const char *write_trace(Interleave *checker, Property property) {
    if (verdict_of(checker, property) != INTERLEAVE_VIOLATED)
        return NULL;
    const Narrator narrator = narrator_create(checker->result_arena, checker->subject.model);
    Text text = {.arena = checker->result_arena};
    trace_text_write(&narrator, checker->result->findings[property].trace, (Style){0}, &text);
    return text_string(&text);
}

const char *interleave_trace(Interleave *checker, const char *property) {
    return ask(checker, (Request){.write = write_trace, .property = property});
}

static const char *write_report(Interleave *checker, Property unused) {
    (void)unused;
    const CheckReport report = {.subject = &checker->subject, .result = checker->result};
    Text text = {.arena = checker->result_arena};
    check_report_text(&report, (Style){0}, &text);
    return text_string(&text);
}

const char *interleave_report(Interleave *checker) {
    return ask(checker, (Request){.write = write_report});
}

static const char *write_json(Interleave *checker, Property unused) {
    (void)unused;
    const CheckReport report = {.subject = &checker->subject, .result = checker->result};
    return check_report_json(checker->result_arena, &report);
}

const char *interleave_json(Interleave *checker) {
    return ask(checker, (Request){.write = write_json});
}
