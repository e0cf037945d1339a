#include "base/phrase.h"
#include "base/printable.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "cli/searching.h"
#include "fences/search.h"

#include <unistd.h>

#define SAFETY_PROPERTIES                                                                          \
    (PROPERTY_BIT(PROPERTY_ASSERTIONS) | PROPERTY_BIT(PROPERTY_DEADLOCK_FREEDOM) |                 \
     PROPERTY_BIT(PROPERTY_MUTUAL_EXCLUSION))

static const struct {
    const char *name;
    ExitStatus status;
} RESULTS[] = {
    [REPAIR_VERIFIED] = {"verified", STATUS_OK},
    [REPAIR_UNKNOWN] = {"unknown", STATUS_UNKNOWN},
    [REPAIR_WRONG_ANYWAY] = {"wrong-without-buffers", STATUS_VIOLATED},
    [REPAIR_IMPOSSIBLE] = {"no-placement", STATUS_VIOLATED},
};

static const char *const SIDES[] = {
    [FENCE_AFTER] = "after", [FENCE_BEFORE] = "before", [FENCE_WITHIN] = "before"};

typedef struct {
    const Subject *subject;
    const char *memory;
    Strings properties;
    Repair repair;
    const char *diff;
} Report;

static const char *summary(Arena *arena, const Report *report) {
    const Repair *repair = &report->repair;
    const char *properties = phrase_list(arena, report->properties);
    const char *hold = report->properties.count == 1 ? "holds" : "hold";
    const char *fences = phrase_count(arena, repair->fences.count, "fence");
    if (repair->kind == REPAIR_WRONG_ANYWAY)
        return string_printf(arena,
                             "No fence can help: %s is violated even without store buffers. "
                             "'interleave check' shows how.",
                             property_name(repair->property));
    if (repair->kind == REPAIR_IMPOSSIBLE)
        return string_printf(arena,
                             "Under %s, %s is violated even with a fence in every place that can "
                             "take one. Look for a statement or a macro that stores and then makes "
                             "another access, and split it.",
                             report->memory, property_name(repair->property));
    if (repair->kind == REPAIR_UNKNOWN && repair->fences.count == 0)
        return string_printf(arena, "It is unknown whether a fence is needed under %s. %s",
                             report->memory, repair->reason);
    if (repair->kind == REPAIR_UNKNOWN)
        return string_printf(arena,
                             "Under %s it takes at least %s. The patch is not verified: it is "
                             "unknown whether that is enough. %s",
                             report->memory, fences, repair->reason);
    if (repair->fences.count == 0)
        return string_printf(arena, "No fence is needed: %s %s under %s.", properties, hold,
                             report->memory);
    return string_printf(arena,
                         "Under %s it takes %s, and no fewer will do. The patched program is "
                         "verified: %s %s.",
                         report->memory, fences, properties, hold);
}

static void fill_json(Json root, const void *context) {
    const Report *report = context;
    const Repair *repair = &report->repair;
    subject_add_json(root, report->subject);
    json_add_string(root, "result", RESULTS[repair->kind].name);
    json_add_string(root, "summary", summary(root.arena, report));
    json_add_strings(root, "checked", report->properties);
    const bool is_violated = RESULTS[repair->kind].status == STATUS_VIOLATED;
    json_add_string(root, "violated", is_violated ? property_name(repair->property) : NULL);
    const Json fences = json_add_array(root, "fences");
    for (size_t k = 0; k < repair->fences.count; k++) {
        const FencePlace *place = &repair->fences.items[k];
        const Json fence = json_add_object(fences, NULL);
        json_add_integer(fence, "line", place->location.line);
        json_add_integer(fence, "column", place->location.column);
        json_add_string(fence, "side", SIDES[place->side]);
        json_add_string(fence, "text", tree_text(root.arena, place->location, place->extent));
    }
    json_add_string(root, "patch", report->diff);
    json_add_strings(root, "notes", repair->notes);
    json_add_integer(root, "searches", (int64_t)repair->searches);
}

// patch(1) skips the prose, so the whole output can be piped to it.
static const char *as_text(const Cli *cli, const Report *report) {
    Text text = {.arena = cli->arena};
    const Style style = output_style(cli);
    style_add_paragraph(&text, style, "", summary(cli->arena, report));
    for (size_t k = 0; k < report->repair.notes.count; k++)
        style_add_paragraph(&text, style, "Note: ", report->repair.notes.items[k]);
    if (*report->diff)
        text_printf(&text, "\n%s",
                    isatty(STDOUT_FILENO) ? printable_listing(cli->arena, report->diff)
                                          : report->diff);
    return text_string(&text);
}

static Strings property_names(Arena *arena, PropertySet properties) {
    Strings names = {0};
    for (Property property = 0; property < PROPERTY_COUNT; property++) {
        if (properties & PROPERTY_BIT(property))
            VEC_PUSH(arena, &names, property_name(property));
    }
    return names;
}

// A built-in program is patched under the name that `interleave show NAME > NAME.ilv` gives it.
static const char *file_name(Arena *arena, const char *operand, const ProgramText *text) {
    return access(operand, F_OK) == 0 ? operand : string_printf(arena, "%s.ilv", text->name);
}

// The tree that the subject's model was built from, which is therefore free of errors.
static ExitStatus find_and_report(Cli *cli, const ProgramText *text, const Subject *subject,
                                  SearchOptions options) {
    Arena *arena = cli->arena;
    const LangOptions reading = loading_lang_options(cli);
    const Program *program = lang_read(arena, subject->model->sources.items, 1, &reading,
                                       &(Diagnostics){.arena = arena});
    const FencePlaces candidates = fences_find_places(arena, program);
    const PatchTarget target =
        fences_patch_target(arena, program->sources.items[0], text->bytes, text->length);
    Report report = {
        .subject = subject,
        .memory = subject->model->options.memory == MEMORY_TSO ? "TSO" : "PSO",
        .properties = property_names(arena, options.properties),
    };
    searching_begin(&options);
    report.repair = fences_search(cli, &target, &candidates, &options);
    searching_end();
    if (report.repair.kind == REPAIR_INTERNAL_ERROR)
        return output_internal_error(cli, report.repair.reason);

    const Text diff = fences_patch_diff(arena, &target, &report.repair.fences,
                                        file_name(arena, cli->operands.items[0], text));
    report.diff = text_string(&diff);
    if (diff.length > 0 && !target.is_original)
        VEC_PUSH(arena, &report.repair.notes,
                 "patch cannot edit a file in this encoding, so the patch is for the text that "
                 "'interleave show' prints.");
    const bool json = cli->options[OPTION_JSON].given;
    output_print(cli, json ? json_document(arena, fill_json, &report) : as_text(cli, &report));
    return RESULTS[report.repair.kind].status;
}

ExitStatus command_fences(Cli *cli) {
    if (cli->options[OPTION_MEMORY].number == MEMORY_SC) {
        output_error(cli, "fences needs --memory tso or --memory pso");
        return STATUS_BAD_INPUT;
    }
    SearchOptions options = searching_options(cli);
    if (options.properties & ~SAFETY_PROPERTIES) {
        output_error(cli, "fences restores only the safety properties: %s",
                     phrase_list(cli->arena, property_names(cli->arena, SAFETY_PROPERTIES)));
        return STATUS_BAD_INPUT;
    }
    ProgramText text;
    if (!loading_read(cli, cli->operands.items[0], &text))
        return STATUS_BAD_INPUT;
    const Subject subject = loading_build(cli, &text);
    loading_print_diagnostics(cli, subject.diagnostics);
    if (!subject.model || !searching_properties_apply(cli, subject.model))
        return STATUS_BAD_INPUT;
    if (!options.properties)
        options.properties = property_defaults(subject.model) & SAFETY_PROPERTIES;
    return find_and_report(cli, &text, &subject, options);
}
