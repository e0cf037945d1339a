#include "generate/grammar.h"

#include "base/embedded.h"
#include "base/intern.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const EmbeddedFolder embedded_grammars;

enum { MAX_DEPTH = 14 };

static const char NAME_CHARACTERS[] = "abcdefghijklmnopqrstuvwxyz_";
static const char GOES_ON[] = "    ";

typedef struct {
    size_t weight;
    Text text;
} Alternative;

typedef struct {
    VEC(Alternative) alternatives;
    size_t total_weight;
} Rule;

struct Grammar {
    Interner names;
    VEC(Rule) rules;
};

static void read_line(Arena *arena, Grammar *grammar, const char *line) {
    if (*line != ' ') {
        intern_add(&grammar->names, line, strspn(line, NAME_CHARACTERS));
        VEC_PUSH(arena, &grammar->rules, {0});
        if (grammar->rules.count != grammar->names.entries.count) {
            fprintf(stderr, "a second rule is called %s\n", line);
            abort();
        }
        return;
    }
    Rule *rule = &VEC_LAST(&grammar->rules);
    if (strncmp(line, GOES_ON, strlen(GOES_ON)) == 0) {
        text_printf(&VEC_LAST(&rule->alternatives).text, "\n%s", line + strlen(GOES_ON));
        return;
    }
    char *text;
    Alternative alternative = {strtoul(line, &text, 10), {.arena = arena}};
    text_add(&alternative.text, text + (*text == ' '));
    rule->total_weight += alternative.weight;
    VEC_PUSH(arena, &rule->alternatives, alternative);
}

const Grammar *grammar_load(Arena *arena) {
    Grammar *grammar = ARENA_NEW(arena, Grammar);
    grammar->names.arena = arena;
    for (size_t i = 0; i < embedded_grammars.count; i++) {
        const EmbeddedFile *file = &embedded_grammars.files[i];
        char *rest = arena_copy(arena, file->text, file->length + 1, 1);
        for (const char *line; (line = strtok_r(rest, "\n", &rest));)
            if (*line != '#')
                read_line(arena, grammar, line);
    }
    return grammar;
}

// What one program has settled about a rule.
typedef struct {
    const char *alternative, *text;
    bool declared;
} Settled;

typedef struct {
    Arena *arena;
    const Grammar *grammar;
    Random *random;
    Settled *settled;
    Text top;
} Writer;

static const char *draw(Writer *writer, uint32_t number, int depth) {
    const Rule *rule = &writer->grammar->rules.items[number];
    const Alternative *alternative = rule->alternatives.items;
    size_t lot = depth > MAX_DEPTH ? 0 : random_below(writer->random, rule->total_weight);
    for (; lot >= alternative->weight; alternative++)
        lot -= alternative->weight;
    return text_string(&alternative->text);
}

static const char *fill_in(Writer *writer, const char *pattern, int depth);

static const char *apply(Writer *writer, char mode, uint32_t rule, int depth) {
    Settled *settled = &writer->settled[rule];
    switch (mode) {
    case '=':
        if (!settled->text)
            settled->text = fill_in(writer, draw(writer, rule, 0), depth);
        return settled->text;
    case '!':
        if (!settled->alternative)
            settled->alternative = draw(writer, rule, 0);
        return fill_in(writer, settled->alternative, depth);
    case '+':
        if (!settled->declared) {
            settled->declared = true;
            text_printf(&writer->top, "%s\n", fill_in(writer, draw(writer, rule, 0), 0));
        }
        return "";
    default:
        return fill_in(writer, draw(writer, rule, depth), depth);
    }
}

static const char *fill_in(Writer *writer, const char *pattern, int depth) {
    Text text = {.arena = writer->arena};
    for (const char *mark; (mark = strchr(pattern, '$'));) {
        text_add_bytes(&text, pattern, (size_t)(mark - pattern));
        const char *name = mark + 1 + strspn(mark + 1, "=!+");
        const size_t length = strspn(name, NAME_CHARACTERS);
        const uint32_t rule = intern_find(&writer->grammar->names, name, length);
        if (rule == INTERN_ABSENT) {
            fprintf(stderr, "no rule is called %.*s\n", (int)length, name);
            abort();
        }
        text_add(&text, apply(writer, mark[1], rule, depth + 1));
        pattern = name + length;
    }
    text_add(&text, pattern);
    return text_string(&text);
}

const char *grammar_write(Arena *arena, const Grammar *grammar, const char *rule, Random *random) {
    Writer writer = {arena,
                     grammar,
                     random,
                     ARENA_ARRAY(arena, Settled, grammar->rules.count),
                     {.arena = arena}};
    const char *body = fill_in(&writer, string_printf(arena, "$%s", rule), 0);
    text_add(&writer.top, body);
    return text_string(&writer.top);
}
