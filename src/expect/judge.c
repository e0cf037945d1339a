#include "expect/judge.h"

#include "base/intern.h"
#include "base/phrase.h"
#include "base/suggest.h"
#include "driver/check.h"
#include "driver/load.h"
#include "platform/trial.h"
#include "vm/c/view.h"
#include "vm/view.h"

#include <ctype.h>
#include <string.h>

enum { MAX_ENDINGS_SHOWN = 8 };

static const char *first_error(Arena *arena, const Diagnostics *diagnostics) {
    const Diagnostic *error = diagnostics->list.items;
    while (error->severity != SEVERITY_ERROR)
        error++;
    if (error->location.line == 0)
        return error->message;
    return string_printf(arena, "line %u: %s", error->location.line, error->message);
}

static bool is_word_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '_';
}

// `recurs` is in `recursion`, but `turn` is not in `return`.
static bool has_word_starting(const char *message, const char *start) {
    for (const char *at = message; (at = strstr(at, start)) != NULL; at++)
        if (at == message || !is_word_byte(at[-1]) || !is_word_byte(*at))
            return true;
    return false;
}

static Problem judge_rejection(Arena *arena, const Subject *subject,
                               const Expectation *expectation) {
    if (subject->model)
        return "expected an error, but the program is accepted";
    const Diagnostics *diagnostics = subject->diagnostics;
    for (size_t i = 0; i < diagnostics->list.count; i++) {
        const Diagnostic *error = &diagnostics->list.items[i];
        if (error->severity == SEVERITY_ERROR && error->location.line == expectation->error_line &&
            has_word_starting(error->message, expectation->error_word))
            return NULL;
    }
    return string_printf(arena, "expected an error on line %u with '%s', got %s",
                         expectation->error_line, expectation->error_word,
                         first_error(arena, diagnostics));
}

static Problem judge_verdict(Arena *arena, const Expectation *expectation, const Result *result,
                             const Finding *finding) {
    const Property property = finding->property;
    const ExpectedVerdict *expected = expectation->verdicts.items;
    while (!string_equals(expected->property, finding->name))
        expected++;
    const char *wanted = verdict_name(expected->verdict);
    const char *got = verdict_name(finding->verdict);
    if (property == PROPERTY_BOUNDED_WAITING && expectation->has_bound) {
        wanted = string_printf(arena, "%u", expectation->bound);
        if (finding->verdict == VERDICT_HOLDS)
            got = string_printf(arena, result->bound_exact ? "%u" : "at most %u", result->bound);
    }
    if (string_equals(wanted, got))
        return NULL;
    if (finding->verdict == VERDICT_UNKNOWN && finding->reason)
        got = string_printf(arena, "%s (%s)", got, finding->reason);
    return string_printf(arena, "expected %s=%s, got %s", finding->name, wanted, got);
}

static Problem add_property(Arena *arena, const Model *model, const char *name, PropertySet *set) {
    const Property property = property_from_name(model, name);
    *set |= PROPERTY_BIT(property);
    if (!property_applies(property, model))
        return string_printf(arena, "%s cannot be checked: the program lacks the section", name);
    if (property != PROPERTY_NONE)
        return NULL;
    Suggestion suggestion = {.typed = name};
    FOR_EACH_PROPERTY(known, properties_all(model))
        suggest_offer(&suggestion, property_name(model, known));
    return string_printf(arena, "malformed expectation: '%s' is not a property%s", name,
                         suggest_phrase(arena, &suggestion));
}

static Problem judge_verdicts(Arena *arena, const Subject *subject,
                              const Expectation *expectation) {
    SearchRequest request = {.model = subject->model, .settings = &subject->settings};
    for (size_t k = 0; k < expectation->verdicts.count; k++) {
        const Problem problem = add_property(
            arena, subject->model, expectation->verdicts.items[k].property, &request.properties);
        if (problem)
            return problem;
    }
    const Result *result = driver_check(arena, &request);
    if (result->internal_error)
        return string_printf(arena, "internal error: %s", result->internal_error);
    Strings problems = {0};
    for (size_t k = 0; k < result->findings.count; k++) {
        const Problem problem =
            judge_verdict(arena, expectation, result, &result->findings.items[k]);
        if (problem)
            VEC_PUSH(arena, &problems, problem);
    }
    return problems.count > 0 ? phrase_join(arena, problems, "; ") : NULL;
}

// The address of a variable that outcomes tell apart, or NONE.
static uint32_t find_cell(const Model *model, const char *name) {
    for (uint32_t address = 0; address < model->cells.count; address++)
        if (string_equals(model->cells.items[address].name, name) && view_is_number(model, address))
            return address;
    return NONE;
}

static const char *describe_ending(Arena *arena, const Model *model, const Outcome *outcome,
                                   Strings names) {
    const Word *state = trace_last_step(outcome->trace)->state;
    Strings values = {0};
    for (size_t k = 0; k < names.count; k++) {
        const uint32_t address = find_cell(model, names.items[k]);
        VEC_PUSH(
            arena, &values,
            string_equals(names.items[k], "output")
                ? outcome->output
                : view_value_text(arena, model, &model->cells.items[address], state + address));
    }
    return phrase_join(arena, values, ",");
}

// Adds `LEAD a | b` for the distinct endings of `these` that `those` lacks, if there are any.
static void note_difference(Arena *arena, const char *lead, Strings these, Strings those,
                            Strings *problems) {
    Interner seen = {.arena = arena};
    for (size_t k = 0; k < those.count; k++)
        intern_add(&seen, those.items[k], strlen(those.items[k]));
    Strings lacking = {0};
    for (size_t k = 0; k < these.count && lacking.count <= MAX_ENDINGS_SHOWN; k++)
        if (intern_add_if_new(&seen, these.items[k], strlen(these.items[k])))
            VEC_PUSH(arena, &lacking, lacking.count < MAX_ENDINGS_SHOWN ? these.items[k] : "...");
    if (lacking.count > 0)
        VEC_PUSH(arena, problems,
                 string_printf(arena, "%s %s", lead, phrase_join(arena, lacking, " | ")));
}

static Problem judge_outcomes(Arena *arena, const Subject *subject,
                              const Expectation *expectation) {
    const Model *model = subject->model;
    const Strings names = expectation->names;
    for (size_t k = 0; k < names.count; k++) {
        if (!string_equals(names.items[k], "output") && find_cell(model, names.items[k]) == NONE)
            return string_printf(arena, "'%s' is neither a shared value nor 'output'",
                                 names.items[k]);
    }
    const SearchRequest request = {.model = model, .settings = &subject->settings};
    const Outcomes *outcomes = driver_outcomes(arena, &request);
    if (outcomes->internal_error)
        return string_printf(arena, "internal error: %s", outcomes->internal_error);
    if (outcomes->coverage.limit != LIMIT_NONE)
        return string_printf(arena, "not every outcome is known (%s)",
                             outcomes->coverage.limit_reason);
    Strings endings = {0}, problems = {0};
    for (size_t k = 0; k < outcomes->list.count; k++)
        VEC_PUSH(arena, &endings, describe_ending(arena, model, &outcomes->list.items[k], names));
    note_difference(arena, "no run ends with", expectation->endings, endings, &problems);
    note_difference(arena, "runs also end with", endings, expectation->endings, &problems);
    return problems.count > 0 ? phrase_join(arena, problems, "; ") : NULL;
}

Problem expectation_judge(Arena *arena, const Expectation *expectation, const char *path,
                          const Text *program, const Settings *settings, FlagReader *read_flags) {
    Settings own = settings_copy(arena, settings);
    const Problem malformed =
        expectation->malformed ? expectation->malformed : read_flags(arena, expectation, &own);
    if (malformed)
        return string_printf(arena, "malformed expectation: %s", malformed);
    own.shows_values = expectation->kind == EXPECT_OUTCOMES;
    const Subject subject = driver_load_with_trial(
        arena, &(ProgramText){path, "", text_string(program), program->length, NULL}, &own,
        trial_returns);
    if (expectation->kind == EXPECT_REJECTION)
        return judge_rejection(arena, &subject, expectation);
    if (!subject.model)
        return string_printf(arena, "the program is rejected: %s",
                             first_error(arena, subject.diagnostics));
    return expectation->kind == EXPECT_OUTCOMES ? judge_outcomes(arena, &subject, expectation)
                                                : judge_verdicts(arena, &subject, expectation);
}
