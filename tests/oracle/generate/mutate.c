#include "generate/mutate.h"

#include "base/text.h"
#include "base/vec.h"

#include <ctype.h>
#include <string.h>

enum { ATTEMPTS = 50 };

static Strings code_lines(Arena *arena, const char *program) {
    Strings lines = {0};
    char *rest = arena_copy(arena, program, strlen(program) + 1, 1);
    for (char *line; (line = strtok_r(rest, "\n", &rest));) {
        char *comment = strstr(line, "//");
        if (comment)
            *comment = '\0';
        if (*line)
            VEC_PUSH(arena, &lines, line);
    }
    return lines;
}

static bool is_statement(const char *line) {
    return *line == ' ' && strchr(line, ';') && !strpbrk(line, "{}");
}

static bool joins(char left, char right) {
    const bool words = (isalnum(left) || left == '_') && (isalnum(right) || right == '_');
    return words || (strchr("<>=!+-&|", left) && right && strchr("<>=+-&|", right));
}

// `swap` is the token, a space, and what takes its place.
static bool swap_token(Arena *arena, Strings *lines, const char *swap, Random *random) {
    const size_t length = strcspn(swap, " ");
    size_t found = 0, chosen_line = 0, chosen_column = 0;
    for (size_t i = 0; i < lines->count; i++) {
        const char *line = lines->items[i];
        for (const char *at = line; *at; at++) {
            const bool whole = strncmp(at, swap, length) == 0 &&
                               (at == line || !joins(at[-1], *at)) &&
                               !joins(at[length - 1], at[length]);
            if (whole && random_below(random, ++found) == 0) {
                chosen_line = i;
                chosen_column = (size_t)(at - line);
            }
        }
    }
    if (!found)
        return false;
    const char *line = lines->items[chosen_line];
    lines->items[chosen_line] = string_printf(arena, "%.*s%s%s", (int)chosen_column, line,
                                              swap + length + 1, line + chosen_column + length);
    return true;
}

static bool edit_statement(Arena *arena, const Grammar *grammar, Strings *lines, Random *random) {
    const size_t at = random_below(random, lines->count - 1);
    const char *line = lines->items[at], *next = lines->items[at + 1];
    const char *other = lines->items[random_below(random, lines->count)];
    if (!is_statement(line))
        return false;
    switch (random_below(random, 4)) {
    case 0:
        lines->items[at] = "    ;";
        return true;
    case 1:
        if (!is_statement(next))
            return false;
        lines->items[at] = next;
        lines->items[at + 1] = line;
        return true;
    case 2:
        if (!is_statement(other))
            return false;
        lines->items[at] = string_printf(arena, "%s\n%s", line, other);
        return true;
    default:
        lines->items[at] = string_printf(arena, "%s\n    %s", line,
                                         grammar_write(arena, grammar, "stray_statement", random));
        return true;
    }
}

const char *mutate(Arena *arena, const Grammar *grammar, const char *program, Random *random) {
    Strings lines = code_lines(arena, program);
    const bool by_token = random_below(random, 2);
    bool done = lines.count < 2;
    for (int attempt = 0; !done && attempt < ATTEMPTS; attempt++)
        done = by_token ? swap_token(arena, &lines, grammar_write(arena, grammar, "swap", random),
                                     random)
                        : edit_statement(arena, grammar, &lines, random);
    Text text = {.arena = arena};
    for (size_t i = 0; i < lines.count; i++)
        text_printf(&text, "%s\n", lines.items[i]);
    return text_string(&text);
}
