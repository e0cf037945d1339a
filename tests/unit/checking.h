// Checks programs given as text, for the tests of the explorer.
#ifndef TESTS_CHECKING_H
#define TESTS_CHECKING_H

#include "compile.h"
#include "explorer/explorer.h"
#include "suite.h"

#define BIT(name) PROPERTY_BIT(PROPERTY_##name)

// An internal error fails the test.
static inline const Result *check(const char *program, SearchOptions options) {
    const Result *result =
        explorer_check(test_arena, compile_text(program, (ModelOptions){0}), &options);
    ck_assert_ptr_null(result->internal_error);
    return result;
}

static inline Verdict verdict(const Result *result, Property property) {
    return findings_verdict(result->findings, property);
}

#endif
