// What a teacher asks of each submission. docs/grading.md describes the file.
#ifndef GRADE_RUBRIC_H
#define GRADE_RUBRIC_H

#include "c/c.h"
#include "driver/settings.h"

enum {
    RUBRIC_SCHEMA = 1,
    RUBRIC_MAX_TESTS = 200,
    RUBRIC_MAX_DEFINES = 64,
    RUBRIC_MAX_POINTS = 1000000
};

// What a submission may use only if `allow` lists it.
#define PRIMITIVES(X)                                                                              \
    X(TEST_AND_SET, "test_and_set")                                                                \
    X(SWAP, "swap")                                                                                \
    X(COMPARE_AND_SWAP, "compare_and_swap")                                                        \
    X(FETCH_AND_ADD, "fetch_and_add")                                                              \
    X(EXCHANGE, "exchange")                                                                        \
    X(AWAIT, "await")                                                                              \
    X(ATOMIC, "atomic")                                                                            \
    X(SEMAPHORE, "semaphore")                                                                      \
    X(MUTEX, "mutex")                                                                              \
    X(COND, "cond")                                                                                \
    X(MONITOR, "monitor")                                                                          \
    X(INTERRUPTS, "interrupts")                                                                    \
    X(FENCE, "fence")                                                                              \
    X(REQUEST, "request")                                                                          \
    X(CHOOSE, "choose")

typedef enum {
#define X(name, spelling) PRIMITIVE_##name,
    PRIMITIVES(X)
#undef X
        PRIMITIVE_COUNT
} Primitive;

typedef enum {
    VISIBILITY_VISIBLE,
    VISIBILITY_HIDDEN,
    VISIBILITY_AFTER_DUE_DATE,
    VISIBILITY_AFTER_PUBLISHED,
} Visibility;

typedef enum {
    LANGUAGE_PSEUDO_CODE,
    LANGUAGE_EITHER, // whole programs, and no test is for just one of the two
    LANGUAGE_C,
} RubricLanguage;

// Each ends with NULL.
extern const char *const PRIMITIVE_NAMES[];
extern const char *const VISIBILITY_NAMES[];

// In millionths, so that sums are exact.
typedef int64_t Points;
enum { POINT = 1000000 };

static inline Points points_nearest(double points) {
    return (Points)(points * POINT * 2 + 1) / 2;
}

// `4`, `0.25`.
const char *points_text(Arena *arena, Points points);

// One way to build and search a submission. Tests that ask for the same share one, and so one
// search.
typedef struct {
    Settings settings;  // its defines are sorted by name
    const char *flags;  // the same for `check`: `-D N=3 --memory tso`; or ""
    Strings properties; // that its tests ask for
} Variant;

typedef struct {
    const char *name;     // distinct
    const char *property; // a built-in one, or a claim of the harness
    Points points;
    uint32_t max_bound;        // or NONE
    VEC(size_t) prerequisites; // indices of tests; they form no cycle
    size_t variant;
    Visibility visibility;
} Test;

typedef struct {
    const char *name;
    const Source *harness; // NULL where a submission is a whole program
    RubricLanguage language;
    Sources headers;      // that a harness in C includes, named from its folder
    Strings linked_names; // that such a harness defines, and that are not static
    bool allowed[PRIMITIVE_COUNT];
    const Source *starter;   // NULL if there is none
    SubmissionOptions names; // what a submission may use of the harness
    double seconds;          // of processor time, for all the tests of one submission
    size_t memory;
    uint32_t growth; // see SearchOptions.growth_limit
    VEC(Test) tests; // at least one
    VEC(Variant) variants;
    Points max_score;
} Rubric;

// Whether the two have the same name, and tests of the same names, properties and points.
bool rubric_has_same_tests(const Rubric *rubric, const Rubric *other);

// Gives the text of a file that a rubric names; or NULL, after adding an error.
typedef const Source *(*RubricFileReader)(const char *path, Location named_at,
                                          Diagnostics *diagnostics, void *context);

// Returns NULL after adding errors. The rubric lives in the arena of `diagnostics`.
Rubric *rubric_parse(const Source *source, RubricFileReader read_file, void *context,
                     Diagnostics *diagnostics);

#endif
