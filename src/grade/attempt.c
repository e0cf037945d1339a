#include "grade/attempt.h"

#include "base/printable.h"
#include "driver/check.h"
#include "driver/language.h"
#include "driver/load.h"
#include "grade/c/build.h"
#include "grade/defines.h"
#include "grade/rules.h"
#include "models/exit_code.h"
#include "platform/clock.h"

static const PropertySet FAIR_ENTRY =
    PROPERTY_BIT(PROPERTY_PROGRESS) | PROPERTY_BIT(PROPERTY_STARVATION_FREEDOM);

static const Source *read_source(Attempt *attempt, const Submission *submission) {
    const char *name = printable(attempt->arena, submission->path);
    Text content = {.arena = attempt->arena};
    Problem problem = roster_read(submission, &content);
    if (!problem)
        return lang_decode(attempt->arena, name, text_string(&content), content.length,
                           &attempt->diagnostics);
    const Location file = {source_create(attempt->arena, name, "", 0), 0, 0};
    diagnostics_add(&attempt->diagnostics, SEVERITY_ERROR, file, "%s", problem);
    return NULL;
}

// Invariants are left to the other model, where no assertion delays an entry into a section.
static const Model *build_model(Attempt *attempt, const Program *program, const Settings *settings,
                                Diagnostics *diagnostics) {
    const Model *model = driver_build(attempt->arena, program, settings, diagnostics);
    if (!model || settings->omits_assertions)
        return model;
    Model *copy = arena_copy(attempt->arena, model, 1, sizeof *model);
    copy->observers.count = copy->claims.count = 0;
    return copy;
}

static Settings settings_with_assertions(const Variant *variant) {
    Settings settings = variant->settings;
    settings.omits_assertions = false;
    return settings;
}

static void build(Attempt *attempt, const Variant *variant, VariantBuild *built) {
    Diagnostics *diagnostics = &attempt->diagnostics;
    built->program = attempt_parse(attempt->rubric, variant, attempt->source, diagnostics);
    if (built->program)
        rules_check(attempt->rubric, built->program, diagnostics);
    if (diagnostics->error_count)
        return;
    built->search.model = build_model(attempt, built->program, &variant->settings, diagnostics);
    const Settings asserting = settings_with_assertions(variant);
    if (built->search.model && built->search.model->assertion_omitted)
        built->asserting.model = build_model(attempt, built->program, &asserting, diagnostics);
    if (!attempt->rubric->harness)
        built->ignored_define = defines_find_ignored(attempt->arena, built->program, variant);
}

// The harness goes first, so that nothing in the submission can change how it reads.
const Program *attempt_parse(const Rubric *rubric, const Variant *variant, const Source *source,
                             Diagnostics *diagnostics) {
    const Source *const sources[] = {rubric->harness, source};
    const size_t skipped = rubric->harness ? 0 : 1;
    return driver_parse(diagnostics->arena, sources + skipped, COUNT_OF(sources) - skipped,
                        &variant->settings, diagnostics);
}

static Attempt create(Arena *arena, const Rubric *rubric, const Submission *submission) {
    return (Attempt){.arena = arena,
                     .rubric = rubric,
                     .submission = submission,
                     .diagnostics = {.arena = arena},
                     .builds = ARENA_ARRAY(arena, VariantBuild, rubric->variants.count),
                     .seconds_left = {rubric->seconds, rubric->seconds}};
}

static Attempt begin_pseudo_code(Arena *arena, const Rubric *rubric, const Submission *submission) {
    Attempt attempt = create(arena, rubric, submission);
    attempt.source = read_source(&attempt, submission);
    for (size_t i = 0; i < rubric->variants.count && !attempt.diagnostics.error_count; i++)
        build(&attempt, &rubric->variants.items[i], &attempt.builds[i]);
    return attempt;
}

static Attempt begin_c(Arena *arena, const Rubric *rubric, const Submission *submission) {
    Attempt attempt = create(arena, rubric, submission);
    attempt.c = c_files_read(rubric, submission, &attempt.diagnostics);
    for (size_t i = 0; i < rubric->variants.count && !attempt.diagnostics.error_count; i++) {
        const BuiltC built = c_build_submission(rubric, &rubric->variants.items[i], &attempt.c,
                                                &attempt.diagnostics);
        attempt.builds[i] = (VariantBuild){.tree = built.tree,
                                           .ignored_define = built.ignored_define,
                                           .search.model = built.model};
    }
    return attempt;
}

// As `check` decides it, which knows nothing of a rubric's rules.
static bool may_be_c(const Attempt *rejected) {
    Settings settings = {0};
    settings.values[SETTING_DEFINE] =
        rejected->rubric->variants.items[0].settings.values[SETTING_DEFINE];
    return rejected->source && driver_may_be_c(rejected->source, &settings) &&
           !driver_parse(rejected->arena, &rejected->source, 1, &settings,
                         &(Diagnostics){.arena = rejected->arena});
}

// What shows no sign of threads stays rejected as pseudo-code.
static Attempt begin_either(Arena *arena, const Rubric *rubric, const Submission *submission) {
    const Attempt first = begin_pseudo_code(arena, rubric, submission);
    if (!first.diagnostics.error_count || !may_be_c(&first))
        return first;
    // Standard input can be read only once.
    HandedFile *file = arena_copy(arena, submission->file, 1, sizeof *file);
    Submission *decoded = arena_copy(arena, submission, 1, sizeof *submission);
    file->bytes = first.source->text;
    file->length = first.source->length;
    decoded->file = file;
    const Attempt second = begin_c(arena, rubric, decoded);
    const Model *model = second.builds[0].search.model;
    return c_mentions_threads(first.source) || (model && model->processes.count > 1) ? second
                                                                                     : first;
}

Attempt attempt_begin(Arena *arena, const Rubric *rubric, const Submission *submission) {
    const double started = clock_processor_seconds();
    Attempt attempt;
    if (rubric->language == LANGUAGE_PSEUDO_CODE || submission->problem)
        attempt = begin_pseudo_code(arena, rubric, submission);
    else if (rubric->language == LANGUAGE_C)
        attempt = begin_c(arena, rubric, submission);
    else
        attempt = begin_either(arena, rubric, submission);
    attempt.seconds_left[ALLOWANCE_TESTS] -= clock_processor_seconds() - started;
    return attempt;
}

const Model *attempt_claims_of(const Attempt *attempt, const Model *model) {
    return attempt->rubric->harness ? model : NULL;
}

bool attempt_has_line(const Attempt *attempt, Location location) {
    return location.source && location.line &&
           (location.source == attempt->source || c_files_path(&attempt->c, location.source));
}

const char *attempt_file_of(const Attempt *attempt, Location location) {
    const char *path = c_files_path(&attempt->c, location.source);
    return path && !string_equals(path, attempt->submission->path) ? path : NULL;
}

static CheckedModel explore(Attempt *attempt, Settings settings, const Model *model,
                            PropertySet properties) {
    double *left =
        &attempt->seconds_left[settings.omits_assertions ? ALLOWANCE_TESTS : ALLOWANCE_ASSERTIONS];
    const double started = clock_processor_seconds();
    settings.values[SETTING_TIMEOUT].seconds = driver_timeout(*left);
    const SearchRequest request = {model,
                                   &settings,
                                   .properties = properties_applying(properties, model),
                                   .wants_bound_trace = true,
                                   .wants_rounds = true,
                                   .wants_lines = model->c && attempt->rubric->harness};
    Result *result =
        arena_copy(attempt->arena, driver_check(attempt->arena, &request), 1, sizeof *result);
    *left -= clock_processor_seconds() - started;
    // Explanations would advise a `request` there, which would get the submission rejected.
    if (!attempt->rubric->allowed[PRIMITIVE_REQUEST])
        result->doorway_end = (Location){0};
    return (CheckedModel){model, result};
}

static PropertySet tested_properties(const Variant *variant, const Model *model) {
    PropertySet set = 0;
    for (size_t i = 0; i < variant->properties.count; i++)
        set |= properties_from_name(model, variant->properties.items[i]);
    return set;
}

static bool may_rest_on_full_buffer(CheckedModel search, PropertySet tested) {
    FOR_EACH_PROPERTY(property, tested) {
        const Finding *finding = findings_find(search.result->findings, property);
        if (finding && finding_rests_on_all_runs(search.model, finding))
            return search.result->coverage.buffer_filled;
    }
    return false;
}

// Stores that fill the buffer push older ones out, as a fence would. So unless the rubric fixes the
// size, it grows until it no longer fills, or nothing that is `tested` turns on it.
static CheckedModel explore_growing_buffers(Attempt *attempt, const Program *program,
                                            Settings settings, const Model *model,
                                            PropertySet properties, PropertySet tested) {
    const bool is_fixed = settings.values[SETTING_BUFFER_SIZE].given;
    CheckedModel search = explore(attempt, settings, model, properties);
    while (!is_fixed && search.model->options.buffer_size < ATTEMPT_LARGEST_BUFFER &&
           may_rest_on_full_buffer(search, tested)) {
        settings_set(&settings, SETTING_BUFFER_SIZE,
                     (uint64_t)search.model->options.buffer_size * 2);
        const Model *larger =
            build_model(attempt, program, &settings, &(Diagnostics){.arena = attempt->arena});
        if (!larger)
            break;
        search = explore(attempt, settings, larger, properties);
    }
    return search;
}

static bool has_exit_code_to_check(const Attempt *attempt, const Model *model) {
    return attempt->rubric->harness &&
           exit_code_can_wait(attempt->arena, model, attempt->rubric->harness);
}

CheckedModel attempt_search(Attempt *attempt, size_t index) {
    const Variant *variant = &attempt->rubric->variants.items[index];
    VariantBuild *built = &attempt->builds[index];
    if (built->search.result)
        return built->search;
    const PropertySet tested =
        tested_properties(variant, attempt_claims_of(attempt, built->search.model));
    PropertySet properties = tested | PROPERTY_BIT(PROPERTY_ASSERTIONS);
    // Progress tells a wait in the exit code from one in the entry code, which a bound or an order
    // allows.
    if ((properties &
         (PROPERTY_BIT(PROPERTY_BOUNDED_WAITING) | PROPERTY_BIT(PROPERTY_FIRST_COME))) &&
        has_exit_code_to_check(attempt, built->search.model))
        properties |= PROPERTY_BIT(PROPERTY_PROGRESS);
    return built->search = explore_growing_buffers(attempt, built->program, variant->settings,
                                                   built->search.model, properties, tested);
}

CheckedModel attempt_search_assertions(Attempt *attempt, size_t index) {
    const PropertySet assertions = PROPERTY_BIT(PROPERTY_ASSERTIONS);
    VariantBuild *built = &attempt->builds[index];
    if (!built->asserting.model ||
        findings_verdict(built->search.result->findings, PROPERTY_ASSERTIONS) != VERDICT_HOLDS)
        return built->search;
    if (built->asserting.result)
        return built->asserting;
    const Settings settings = settings_with_assertions(&attempt->rubric->variants.items[index]);
    return built->asserting = explore_growing_buffers(
               attempt, built->program, settings, built->asserting.model, assertions, assertions);
}

// Where every exit ends, a round that does not is one spent trying, and whoever keeps entering
// keeps finishing rounds. So progress and starvation-freedom then have the verdicts of the first
// search.
CheckedModel attempt_search_exit_code(Attempt *attempt, size_t index) {
    VariantBuild *built = &attempt->builds[index];
    const Model *model = built->search.model;
    if (!built->exit_code.result && !built->search.result->exits_end &&
        has_exit_code_to_check(attempt, model))
        built->exit_code = explore(attempt, attempt->rubric->variants.items[index].settings,
                                   exit_code_model(attempt->arena, model), FAIR_ENTRY);
    return built->exit_code;
}
