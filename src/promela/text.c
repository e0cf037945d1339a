// Names, comments and lines of Promela.
#include "promela/writer.h"

#include "base/embedded.h"
#include "base/printable.h"

#include <string.h>

extern const EmbeddedFolder embedded_promela;

enum { MAX_NAME_BYTES = 40, MAX_COMMENT_BYTES = 100, MAX_MEGABYTES = 16, INDENT = 4 };

void promela_refuse(Writer *writer, Location location, const char *what) {
    if (!writer->failed)
        diagnostics_add(writer->diagnostics, SEVERITY_ERROR, location,
                        "the Promela export cannot express %s", what);
    writer->failed = true;
}

const char *promela_file(const char *name) {
    size_t index = 0;
    while (!string_equals(embedded_promela.files[index].path, name))
        index++;
    return embedded_promela.files[index].text;
}

void promela_reserve_names(Writer *writer) {
    for (const char *word = promela_file("reserved.txt"); *word;) {
        const size_t length = strcspn(word, " \n");
        intern_add(&writer->names, word, length);
        word += length + strspn(word + length, " \n");
    }
}

static bool is_lower(char c) {
    return c >= 'a' && c <= 'z';
}

static bool is_letter(char c) {
    return is_lower(c) || (c >= 'A' && c <= 'Z');
}

// Capitals are for the macros of Spin's verifier and the parameters of our inlines, so a name in
// capitals gets a `_`.
static const char *legal_name(Arena *arena, const char *wanted) {
    Text name = {.arena = arena};
    bool has_lower = false;
    if (!is_letter(*wanted))
        text_add_char(&name, 'v');
    for (const char *c = wanted; *c && name.length < MAX_NAME_BYTES; c++) {
        has_lower |= is_lower(*c);
        if (is_letter(*c) || (*c >= '0' && *c <= '9'))
            text_add_char(&name, *c);
        else if (*c != ']')
            text_add_char(&name, '_');
    }
    if (!has_lower && !strchr(wanted, '['))
        text_add_char(&name, '_');
    return text_string(&name);
}

static bool is_taken(const Interner *scope, const char *name) {
    return intern_find(scope, name, strlen(name)) != INTERN_ABSENT;
}

const char *promela_name(Writer *writer, Interner *scope, const char *wanted) {
    enum { SMALL_SUFFIXES = 9 }; // then one that is seldom taken, so that no search is long
    const char *stem = legal_name(writer->arena, wanted), *name = stem;
    for (size_t suffix = 2; is_taken(&writer->names, name) || is_taken(scope, name); suffix++)
        name = string_printf(writer->arena, "%s_%zu", stem,
                             suffix + (suffix > SMALL_SUFFIXES ? scope->entries.count : 0));
    intern_add(scope, name, strlen(name));
    return name;
}

void promela_comment(Lines *lines) {
    const Location at = lines->location;
    if (!at.source || at.line == 0 ||
        (at.source == lines->commented.source && at.line == lines->commented.line))
        return;
    lines->commented = at;
    Arena *arena = lines->writer->arena;
    const char *start = at.source->text + at.source->line_starts.items[at.line - 1];
    start += strspn(start, " \t");
    size_t length = 0;
    while (length < MAX_COMMENT_BYTES && start[length] && start[length] != '\n')
        length++;
    text_printf(&lines->text, "%*s/* %u: ", lines->depth * INDENT, "", at.line);
    for (const char *c = printable(arena, string_copy(arena, start, length)); *c; c++) {
        text_add_char(&lines->text, *c);
        if ((c[0] == '*' && c[1] == '/') || (c[0] == '/' && c[1] == '*'))
            text_add_char(&lines->text, ' ');
    }
    text_add(&lines->text, " */\n");
}

void promela_line(Lines *lines, const char *format, ...) {
    Writer *writer = lines->writer;
    const size_t before = lines->text.length;
    promela_comment(lines);
    text_printf(&lines->text, "%*s", lines->depth * INDENT, "");
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&lines->text, format, arguments);
    va_end(arguments);
    text_add_char(&lines->text, '\n');
    writer->written += lines->text.length - before;
    if (writer->written > (size_t)MAX_MEGABYTES << 20)
        promela_refuse(writer, lines->location,
                       string_printf(writer->arena, "a model of more than %d MB", MAX_MEGABYTES));
}
