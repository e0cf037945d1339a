#include "c/text.h"

#include "base/utf8.h"

#include <string.h>

static size_t word_length(const char *at) {
    size_t length = 0;
    while (byte_is_in_name(at[length]))
        length++;
    return length;
}

// Past the comment, literal, word or other character at `at`, which is not the end.
static const char *skip_token(const char *at) {
    if (string_starts_with(at, "/*")) {
        const char *end = strstr(at + 2, "*/");
        return end ? end + 2 : at + strlen(at);
    }
    if (string_starts_with(at, "//"))
        return string_find_or_end(at, '\n');
    if (*at != '"' && *at != '\'')
        return at + (word_length(at) ? word_length(at) : 1);
    const char quote = *at++;
    while (*at && *at != quote && *at != '\n')
        at += *at == '\\' && at[1] ? 2 : 1;
    return *at == quote ? at + 1 : at;
}

static bool is_word(const char *at, const char *word) {
    return word_length(at) == strlen(word) && string_starts_with(at, word);
}

// Past blanks and comments, within the line.
static const char *skip_blanks(const char *at) {
    while (*at == ' ' || *at == '\t' || string_starts_with(at, "/*"))
        at = skip_token(at);
    return at;
}

const char *c_find_word(const char *text, const char *word) {
    for (const char *at = text; *at; at = skip_token(at))
        if (is_word(at, word))
            return at;
    return NULL;
}

bool c_any_has_word(Sources sources, const char *word) {
    for (size_t i = 0; i < sources.count; i++)
        if (c_find_word(sources.items[i]->text, word))
            return true;
    return false;
}

bool c_is_library_macro(const char *name) {
    return *name == '_' || string_equals(name, "NDEBUG");
}

bool c_mentions_threads(const Source *source) {
    static const char CALL[] = "thread_create";
    for (const char *at = source->text; *at; at = skip_token(at))
        if (word_length(at) == sizeof CALL && (*at == 'p' || *at == 'P') &&
            string_starts_with(at + 1, CALL))
            return true;
    return false;
}

// The directive becomes a pragma that means nothing.
static bool remove_macro(char *text, const char *name) {
    bool found = false;
    for (const char *at = text; *at; at = skip_token(at)) {
        const char *word = *at == '#' ? skip_blanks(at + 1) : "";
        const char *macro = is_word(word, "define") ? skip_blanks(skip_token(word)) : "";
        if (!is_word(macro, name) || macro[strlen(name)] == '(')
            continue;
        memcpy(text + (word - text), "pragma", sizeof "pragma" - 1);
        text[macro - text] = '0';
        found = true;
    }
    return found;
}

// The `=` of `const ... name = value`, outside any braces; or NULL.
static const char *find_constant(const char *text, const char *name) {
    bool is_const = false;
    int depth = 0;
    for (const char *at = text; *at; at = skip_token(at)) {
        depth += (*at == '{') - (*at == '}');
        is_const = (is_const && *at != ';') || is_word(at, "const");
        if (is_const && !depth && is_word(at, name) && *skip_blanks(skip_token(at)) == '=')
            return skip_blanks(skip_token(at));
    }
    return NULL;
}

const char *c_override(Arena *arena, const char *text, Define define, bool *is_constant) {
    char *copy = arena_copy(arena, text, strlen(text) + 1, 1);
    const char *equals = remove_macro(copy, define.name) ? NULL : find_constant(text, define.name);
    const char *end = equals ? equals + strcspn(equals, ";,\n") : "\n";
    if (*end != ';' && *end != ',')
        return copy;
    *is_constant = true;
    return string_printf(arena, "%.*s= %s%s", (int)(equals - text), text, define.value, end);
}

static Location location_in(const Source *source, const char *at) {
    uint32_t line = 1;
    while (line < source->line_starts.count && source->text + source->line_starts.items[line] <= at)
        line++;
    return (Location){source, line, 1};
}

static bool is_plain_path(const char *at) {
    const size_t length = *at == '"' || *at == '<' ? strcspn(at + 1, "\">\n\\") : 0;
    const char *dots = strstr(at, "..");
    return length && at[1] != '/' && (at[length + 1] == '"' || at[length + 1] == '>') &&
           !(dots && dots <= at + length);
}

// Whatever a sealed program does include is checked again after parsing. An `#embed` is not.
static const char *refusal_at(const char *at, bool is_sealed) {
    const bool is_directive = *at == '#' || string_starts_with(at, "%:");
    const char *word = is_directive ? skip_blanks(at + (*at == '#' ? 1 : 2)) : "";
    if (is_word(word, "pragma") && is_word(skip_blanks(skip_token(word)), "omp"))
        return "OpenMP is not modelled";
    if (is_sealed &&
        (is_word(word, "include") || is_word(word, "include_next") || is_word(word, "import")) &&
        !is_plain_path(skip_blanks(skip_token(word))))
        return "a submission may include only standard headers and its own files";
    return NULL;
}

// Wherever it stands, and however it is split over lines: this must not rest on reading the text as
// clang does.
static const char *find_spliced(const char *text, const char *word) {
    for (const char *start = strchr(text, *word); start; start = strchr(start + 1, *word)) {
        const char *at = start, *wanted = word;
        while (*wanted && *at == *wanted) {
            wanted++;
            for (at++; *at == '\\' && at[1 + strspn(at + 1, " \t\f\v")] == '\n';)
                at += 2 + strspn(at + 1, " \t\f\v");
        }
        if (!*wanted && !byte_is_in_name(*at))
            return start;
    }
    return NULL;
}

void c_refuse_directives(const Source *source, bool is_sealed, Diagnostics *diagnostics) {
    for (const char *at = source->text; *at; at = skip_token(at))
        if (refusal_at(at, is_sealed))
            diagnostics_add(diagnostics, SEVERITY_ERROR, location_in(source, at), "%s",
                            refusal_at(at, is_sealed));
    const char *embed = is_sealed ? find_spliced(source->text, "embed") : NULL;
    if (embed)
        diagnostics_add(diagnostics, SEVERITY_ERROR, location_in(source, embed),
                        "a submission may not have the word 'embed', which can read another file");
}

const char *c_word_at(Arena *arena, Location location) {
    const char *at = source_line(arena, location.source, location.line);
    for (uint32_t column = 1; column < location.column && *at; column += utf8_starts_character(*at))
        at++;
    return string_copy(arena, at, word_length(at));
}
