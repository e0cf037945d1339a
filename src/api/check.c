#include "api/checker.h"

#include <string.h>

static const double MILLISECONDS_PER_SECOND = 1000;

static InterleaveStatus add_property(Interleave *checker, const char *name, PropertySet *set) {
    const Property property = property_from_name(name);
    if (string_equals(name, "non-blocking"))
        *set |= PROPERTIES_NON_BLOCKING;
    else if (property == PROPERTY_COUNT)
        return checker_fail(checker, INTERLEAVE_BAD_CALL, "'%s' is not a property", name);
    else if (!property_applies(property, checker->subject.model))
        return checker_fail(checker, INTERLEAVE_BAD_CALL,
                            "%s cannot be checked: no process has the section that it is about",
                            name);
    else
        *set |= PROPERTY_BIT(property);
    return INTERLEAVE_OK;
}

static InterleaveStatus read_properties(Interleave *checker, const char *names, PropertySet *set) {
    InterleaveStatus status = INTERLEAVE_OK;
    while (names && status == INTERLEAVE_OK) {
        const size_t length = strcspn(names, ",");
        status = add_property(checker, string_copy(checker->result_arena, names, length), set);
        names = names[length] ? names + length + 1 : NULL;
    }
    return status;
}

static InterleaveStatus check(Interleave *checker, void *arguments) {
    const char *const *properties = arguments;
    const Model *model = checker->subject.model;
    checker_drop_result(checker);
    if (!model)
        return checker_fail(checker, INTERLEAVE_BAD_CALL, "no program is loaded");
    checker->result_arena = arena_create_child(checker->program_arena);
    SearchOptions options = {
        .threads = (uint32_t)checker->options[INTERLEAVE_THREADS],
        .max_memory = (size_t)checker->options[INTERLEAVE_MAX_MEMORY],
        .timeout = (double)checker->options[INTERLEAVE_TIMEOUT_MS] / MILLISECONDS_PER_SECOND,
        .no_reduce = model->options.keep_dead_values,
        .wants_advice = true,
        .interrupted = &checker->interrupted,
    };
    const InterleaveStatus status = read_properties(checker, *properties, &options.properties);
    if (status != INTERLEAVE_OK)
        return status;
    const Result *result = explorer_check(checker->result_arena, model, &options);
    if (result->internal_error)
        return checker_fail(checker, INTERLEAVE_INTERNAL_ERROR, "%s", result->internal_error);
    checker->result = result;
    return INTERLEAVE_OK;
}

InterleaveStatus interleave_check(Interleave *checker, const char *properties) {
    const InterleaveStatus status = checker_run(checker, check, &properties);
    if (checker)
        atomic_store(&checker->interrupted, false);
    return status;
}

void interleave_interrupt(Interleave *checker) {
    if (checker)
        atomic_store(&checker->interrupted, true);
}
