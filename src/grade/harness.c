#include "grade/harness.h"

#include "driver/load.h"
#include "grade/c/harness.h"
#include "grade/fields.h"

#include <ctype.h>
#include <string.h>

// A loop beside a declared process is refused, at the first top-level statement of any source, once
// all is parsed and before any name is looked up.
static const char PROBE[] = "process Probe { } for (;;) { return; }";

void harness_check(const Source *harness, const Variant *variant, Diagnostics *errors) {
    Arena *scratch = arena_create_child(errors->arena);
    const Source *const sources[] = {harness, source_create(scratch, "", PROBE, strlen(PROBE))};
    Diagnostics found = {.arena = scratch};
    driver_parse(scratch, sources, COUNT_OF(sources), &variant->settings, &found);
    for (size_t i = 0; i < found.list.count; i++) {
        const Diagnostic *error = &found.list.items[i];
        if (error->severity == SEVERITY_ERROR && error->location.source == harness)
            diagnostics_add(errors, SEVERITY_ERROR, error->location, "%s", error->message);
    }
    arena_destroy(scratch);
}

static bool is_name(const char *text) {
    for (const char *at = text; *at; at++)
        if (!byte_is_in_name(*at))
            return false;
    return *text && !isdigit((unsigned char)*text);
}

bool harness_mentions(const Source *source, const char *name) {
    const char *text = source->text;
    for (const char *at = text; (at = strstr(at, name)); at++)
        if ((at == text || !byte_is_in_name(at[-1])) && !byte_is_in_name(at[strlen(name)]))
            return true;
    return false;
}

void harness_check_name(const Rubric *rubric, const char *name, const JsonNode *node,
                        Diagnostics *errors) {
    if (!is_name(name))
        fields_error(errors, node, "\"%s\" is not a name", name);
    else if (rubric->harness &&
             !(rubric->language == LANGUAGE_C ? c_harness_mentions(rubric, name)
                                              : harness_mentions(rubric->harness, name)))
        fields_error(errors, node, "the harness has no \"%s\"", name);
}

void harness_add_claims(Arena *arena, const Source *harness, Strings *names) {
    static const char WORD[] = "claim", BLANKS[] = " \t\n";
    for (const char *at = harness->text; (at = strstr(at, WORD)); at++) {
        const char *after = at + strlen(WORD), *name = after + strspn(after, BLANKS), *end = name;
        while (byte_is_in_name(*end) || *end == '-')
            end++;
        if ((at == harness->text || !byte_is_in_name(at[-1])) && name > after && end > name &&
            end[strspn(end, BLANKS)] == ':')
            VEC_PUSH(arena, names, string_copy(arena, name, (size_t)(end - name)));
    }
}
