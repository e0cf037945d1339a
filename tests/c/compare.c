// Checks each C program that it is given with no reduction, with transactions, and with the
// abstractions first. It prints a line of verdicts for each, and one for each disagreement.
//
// No exact search can try all values of `rand()`. A program may draw fewer under `#ifdef NARROW`,
// and the unreduced search then runs that: what it violates or reaches, the whole program does too.
#include "driver/load.h"
#include "explorer/explorer.h"
#include "lang/lang.h"
#include "platform/file.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_USAGE = 2, SEARCH_MEMORY = 64 << 20, KEPT_HEAP_BYTES = 32 << 20 };

// Of the processor's time, so that a busy machine compares as much. What the abstractions leave
// open goes to a long hunt, which is not what is being tested.
static const double REDUCED_SECONDS = 0.1;

typedef enum { UNREDUCED, REDUCED, ABSTRACTED, WAY_COUNT } Way;

static const char *const WAY_NAMES[] = {"unreduced", "reduced", "abstracted"};
static const char SPURIOUS_MARK[] = "// with --spurious\n";
static const char NARROW_MARK[] = "#ifdef NARROW\n";

typedef struct {
    const char *path;
    const Model *model;
    const Result *results[WAY_COUNT];
    bool is_narrowed, failed;
} Comparison;

static void complain(Comparison *comparison, const char *format, ...) PRINTF_LIKE(2, 3);

static void complain(Comparison *comparison, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printf("%s: FAULT ", comparison->path);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
    comparison->failed = true;
}

static const Model *load(Arena *arena, const char *path, const char *text) {
    Settings settings = {0};
    settings_set(&settings, SETTING_DIALECT, DIALECT_REAL_C);
    settings_set(&settings, SETTING_SPURIOUS, strstr(text, SPURIOUS_MARK) != NULL);
    const ProgramText program = {path, path, text, .length = strlen(text)};
    return driver_load(arena, &program, &settings).model;
}

static const Result *check(Arena *arena, const Model *model, Way way) {
    const SearchOptions options = {.threads = 1,
                                   .max_memory = SEARCH_MEMORY,
                                   .timeout = way == UNREDUCED ? 0 : REDUCED_SECONDS,
                                   .on_processor_time = true,
                                   .no_reduce = way == UNREDUCED,
                                   .wants_lines = true,
                                   .abstraction = way == ABSTRACTED ? ABSTRACT_AT_ONCE
                                                                    : ABSTRACT_WHEN_GROWING};
    return explorer_check(arena, model, &options);
}

// What the unreduced search can decide, the reduced one must too, given time.
static void compare_verdicts(Comparison *comparison, Way first, Way second) {
    const bool is_narrowed = first == UNREDUCED && comparison->is_narrowed;
    const bool must_decide = second == REDUCED && !is_narrowed &&
                             comparison->results[second]->coverage.limit != LIMIT_TIME;
    FOR_EACH_PROPERTY(property, properties_default(comparison->model)) {
        const Verdict one = findings_verdict(comparison->results[first]->findings, property);
        const Verdict other = findings_verdict(comparison->results[second]->findings, property);
        if (one != other && one != VERDICT_UNKNOWN && !(is_narrowed && one == VERDICT_HOLDS) &&
            (other != VERDICT_UNKNOWN || must_decide))
            complain(comparison, "%s: %s %s, %s %s", property_name(comparison->model, property),
                     WAY_NAMES[first], verdict_name(one), WAY_NAMES[second], verdict_name(other));
    }
}

// A statement that a search misses could have been an `assert(0)`, so each is a verdict of its own.
static void compare_statements(Comparison *comparison, Way way) {
    const Result *all = comparison->results[UNREDUCED], *result = comparison->results[way];
    const size_t count = all->reached && result->reached ? comparison->model->statements.count : 0;
    for (size_t i = 0; i < count && !comparison->failed; i++)
        if (all->reached[i] != result->reached[i] &&
            (all->reached[i] || !(result->reached_abstractly || comparison->is_narrowed)))
            complain(comparison, "line %u is reached %s, but not %s",
                     comparison->model->statements.items[i].location.line,
                     WAY_NAMES[all->reached[i] ? UNREDUCED : way],
                     WAY_NAMES[all->reached[i] ? way : UNREDUCED]);
}

// The verdicts, and then what shows that agreement on them means something.
static void print_summary(const Comparison *comparison) {
    const Result *const *results = comparison->results;
    printf("%s:", comparison->path);
    FOR_EACH_PROPERTY(property, properties_default(comparison->model))
        printf(" %s=%s", property_name(comparison->model, property),
               verdict_name(findings_verdict(results[UNREDUCED]->findings, property)));
    const bool has_lines = results[UNREDUCED]->reached && results[REDUCED]->reached;
    const bool is_smaller =
        has_lines && results[REDUCED]->coverage.states < results[UNREDUCED]->coverage.states;
    printf("%s%s%s%s\n", results[UNREDUCED]->reached ? " complete" : "",
           is_smaller ? " fewer-states" : "",
           results[ABSTRACTED]->ignores_values ? " ignores-values" : "",
           results[ABSTRACTED]->repeats_loops ? " repeats-loops" : "");
}

static bool agrees(Arena *arena, const char *path) {
    Text text = {.arena = arena};
    const bool is_read = file_read(path, LANG_MAX_FILE_BYTES, &text) == 0;
    const char *source = text_string(&text);
    Comparison comparison = {path, is_read ? load(arena, path, source) : NULL,
                             .is_narrowed = strstr(source, NARROW_MARK) != NULL};
    const Model *narrow =
        comparison.model && comparison.is_narrowed
            ? load(arena, path, string_printf(arena, "#define NARROW\n%s", source))
            : comparison.model;
    if (!narrow)
        complain(&comparison, "it cannot be read, or is refused");
    for (Way way = 0; way < WAY_COUNT && !comparison.failed; way++) {
        comparison.results[way] = check(arena, way == UNREDUCED ? narrow : comparison.model, way);
        if (comparison.results[way]->internal_error)
            complain(&comparison, "%s: %s", WAY_NAMES[way],
                     comparison.results[way]->internal_error);
    }
    if (comparison.failed)
        return false;
    print_summary(&comparison);
    for (Way way = REDUCED; way < WAY_COUNT; way++) {
        for (Way earlier = 0; earlier < way; earlier++)
            compare_verdicts(&comparison, earlier, way);
        compare_statements(&comparison, way);
    }
    return !comparison.failed;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fputs("usage: compare_c FILE...\n", stderr);
        return EXIT_USAGE;
    }
    // Each program would otherwise pay for fresh pages.
    mallopt(M_MMAP_THRESHOLD, KEPT_HEAP_BYTES);
    mallopt(M_TRIM_THRESHOLD, 8 * KEPT_HEAP_BYTES);
    bool all_agree = true;
    for (int i = 1; i < argc; i++) {
        Arena *arena = arena_create();
        if (!arena)
            return EXIT_FAILURE;
        all_agree &= agrees(arena, argv[i]);
        fflush(stdout); // so that a crash shows which program caused it
        arena_destroy(arena);
    }
    return all_agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
