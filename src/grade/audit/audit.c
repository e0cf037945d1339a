#include "grade/audit/audit.h"

#include "base/diff.h"
#include "base/phrase.h"
#include "base/printable.h"
#include "grade/attempt.h"
#include "grade/harness.h"
#include "report/json/subject.h"

#include <string.h>

static Sheet sheet_for(Arena *arena, const Rubric *rubric, const char *path, const char *bytes,
                       size_t length) {
    HandedFile *file = ARENA_NEW(arena, HandedFile);
    Submission *submission = ARENA_NEW(arena, Submission);
    *file = (HandedFile){path, path, FILE_REGULAR, .bytes = bytes, .length = length};
    *submission = (Submission){path, "solution", {.name = path}, .file = file};
    return sheet_create(arena, rubric, submission);
}

static Strings find_revealing(Arena *arena, const Rubric *rubric, const Source *solution) {
    Strings names = {0};
    for (size_t v = 0; rubric->harness && v < rubric->variants.count; v++) {
        const Defines defines = rubric->variants.items[v].settings.values[SETTING_DEFINE].defines;
        for (size_t i = 0; i < defines.count; i++) {
            const char *name = defines.items[i].name;
            if ((!rubric->names.hides_constants || strings_have(rubric->names.constants, name)) &&
                !harness_mentions(solution, name) && !strings_have(names, name))
                VEC_PUSH(arena, &names, name);
        }
    }
    return names;
}

Problem audit_run(Arena *arena, const ClassOptions *options, const char *path, Audit *audit) {
    const Rubric *rubric = options->marker.rubric;
    *audit = (Audit){.own = {rubric}, .changed = {rubric}};
    if (rubric->language == LANGUAGE_C)
        return "--audit changes only pseudo-code, and this rubric is for C";
    Text content = {.arena = arena};
    Problem problem = files_read(files_single(arena, path), &content);
    if (problem)
        return string_printf(arena, "cannot audit %s: %s", path, problem);
    VEC_PUSH(arena, &audit->own.sheets,
             sheet_for(arena, rubric, path, text_string(&content), content.length));
    problem = class_grade(arena, options, &audit->own);
    if (problem || !sheet_has_full_marks(rubric, audit->own.sheets.items))
        return problem;
    Diagnostics diagnostics = {.arena = arena};
    audit->solution = lang_decode(arena, printable(arena, path), text_string(&content),
                                  content.length, &diagnostics);
    const Program *program = audit->solution ? attempt_parse(rubric, rubric->variants.items,
                                                             audit->solution, &diagnostics)
                                             : NULL;
    if (!program)
        return string_printf(arena, "cannot audit %s: --audit changes only pseudo-code", path);
    audit->mutants = mutants_make(arena, program, audit->solution);
    audit->revealing = find_revealing(arena, rubric, audit->solution);
    for (size_t i = 0; i < audit->mutants.list.count; i++) {
        const char *text = audit->mutants.list.items[i].text;
        VEC_PUSH(arena, &audit->changed.sheets, sheet_for(arena, rubric, path, text, strlen(text)));
    }
    return class_grade(arena, options, &audit->changed);
}

typedef enum { FATE_SURVIVES, FATE_UNDECIDED, FATE_CAUGHT, FATE_REJECTED, FATE_COUNT } MutantFate;

// One that loses marks only to a limit might keep them with a higher one.
static MutantFate fate_of(const Audit *audit, size_t mutant) {
    const Rubric *rubric = audit->changed.rubric;
    const Sheet *sheet = &audit->changed.sheets.items[mutant];
    if (sheet->reason)
        return FATE_REJECTED;
    if (sheet_has_full_marks(rubric, sheet))
        return FATE_SURVIVES;
    for (size_t t = 0; t < rubric->tests.count; t++)
        if (sheet->marks[t].status == MARK_FAILED)
            return FATE_CAUGHT;
    return FATE_UNDECIDED;
}

static size_t count_with(const Audit *audit, MutantFate fate) {
    size_t count = 0;
    for (size_t i = 0; i < audit->mutants.list.count; i++)
        count += fate_of(audit, i) == fate;
    return count;
}

size_t audit_survivors(const Audit *audit) {
    return count_with(audit, FATE_SURVIVES);
}

static const char *diff_of(Arena *arena, const Audit *audit, const Mutant *mutant) {
    Text diff = {.arena = arena};
    diff_add_heading(&diff, audit->solution->name);
    diff_add_hunk(&diff, audit->solution->text, mutant->text);
    return text_string(&diff);
}

static void add_summary(Text *out, const Audit *audit) {
    const size_t survivors = audit_survivors(audit);
    text_printf(
        out,
        "Changes: %zu. Lose marks: %zu. Reach a limit: %zu. Rejected: %zu. Keep full marks: %zu.\n",
        audit->mutants.list.count, count_with(audit, FATE_CAUGHT),
        count_with(audit, FATE_UNDECIDED), count_with(audit, FATE_REJECTED), survivors);
    if (audit->mutants.is_cut)
        text_printf(out, "Only the first %d were tried.\n", MUTANTS_MAX);
    if (survivors)
        text_add(out,
                 "Each that keeps full marks is either right too, or shows what no test checks.\n");
    if (audit->revealing.count)
        text_printf(out,
                    "A submission can tell the tests apart by reading %s, which the solution does "
                    "not use.\n"
                    "List only what it needs under \"constants\".\n",
                    phrase_list(out->arena, audit->revealing));
}

const char *audit_text(Arena *arena, const Audit *audit) {
    Text out = {.arena = arena};
    for (size_t i = 0; i < audit->mutants.list.count; i++) {
        const Mutant *mutant = &audit->mutants.list.items[i];
        const MutantFate fate = fate_of(audit, i);
        if (fate == FATE_SURVIVES)
            text_printf(&out, "Keeps full marks, line %u: %s\n%s\n", mutant->line, mutant->change,
                        printable_listing(arena, diff_of(arena, audit, mutant)));
        else if (fate == FATE_UNDECIDED)
            text_printf(&out, "Reaches a limit, line %u: %s\n\n", mutant->line, mutant->change);
    }
    add_summary(&out, audit);
    return text_string(&out);
}

static void fill_audit(Json root, const void *context) {
    static const char *const fates[FATE_COUNT] = {"full marks", "limit reached", "loses marks",
                                                  "rejected"};
    const Audit *audit = context;
    const Rubric *rubric = audit->changed.rubric;
    json_add_integer(root, "schema", JSON_SCHEMA);
    json_add_string(root, "rubric", rubric->name);
    json_add_bool(root, "complete", !audit->mutants.is_cut);
    json_add_strings(root, "revealing_constants", audit->revealing);
    const Json changes = json_add_array(root, "changes");
    for (size_t i = 0; i < audit->mutants.list.count; i++) {
        const Mutant *mutant = &audit->mutants.list.items[i];
        const Json change = json_add_object(changes, NULL);
        json_add_integer(change, "line", mutant->line);
        json_add_string(change, "change", mutant->change);
        json_add_string(change, "result", fates[fate_of(audit, i)]);
        json_add_number(
            change, "score",
            points_text(root.arena, sheet_score(rubric, &audit->changed.sheets.items[i])));
        json_add_string(change, "diff", diff_of(root.arena, audit, mutant));
    }
}

const char *audit_json(Arena *arena, const Audit *audit) {
    return json_document(arena, fill_audit, audit);
}
