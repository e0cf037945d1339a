#include "report/story/coverage.h"

#include "base/phrase.h"

static void add_lines(Arena *arena, const Model *model, const bool *reached, const Source *source,
                      SourceLines *lines) {
    const size_t count = source->line_starts.count + 1;
    bool *has_statement = ARENA_ARRAY(arena, bool, count), *runs = ARENA_ARRAY(arena, bool, count);
    for (size_t i = 0; i < model->statements.count; i++) {
        const Location location = model->statements.items[i].location;
        if (location.source == source && location.line < count) {
            has_statement[location.line] = true;
            runs[location.line] |= reached[i];
        }
    }
    for (uint32_t line = 1; line < count; line++)
        if (has_statement[line] && !runs[line])
            VEC_PUSH(arena, lines, {source, line, 1});
}

SourceLines coverage_never_run(Arena *arena, const Model *model, const Result *result) {
    SourceLines lines = {0};
    for (size_t i = 0; result->reached && i < model->sources.count; i++)
        add_lines(arena, model, result->reached, model->sources.items[i], &lines);
    return lines;
}

const char *coverage_tell(Arena *arena, SourceLines lines, const Result *result) {
    if (!result->reached)
        return "The search was not complete, so it is not known which lines never run.";
    const char *doubt =
        !result->reached_abstractly ? ""
        : result->repeats_loops
            ? " Loops were let go on or stop, so a line may count as run though no real run gets "
              "there."
            : " Tickets were abstracted, so a line may count as run though no real run gets there.";
    Strings numbers = {0};
    for (size_t i = 0; i < lines.count; i++)
        VEC_PUSH(arena, &numbers, string_printf(arena, "%u", lines.items[i].line));
    if (!lines.count)
        return string_printf(arena, "Some run gets to every line that has a statement.%s", doubt);
    return string_printf(arena,
                         lines.count == 1 ? "Line %s never runs.%s" : "Lines %s never run.%s",
                         phrase_list(arena, numbers), doubt);
}
