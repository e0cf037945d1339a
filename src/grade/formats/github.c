// Workflow commands and the step summary of GitHub Actions.
#include "base/printable.h"
#include "base/utf8.h"
#include "grade/formats/formats.h"

#include <ctype.h>
#include <string.h>

#define SUMMARY_CUT "\nThe rest does not fit here.\n"
#define ANNOTATION_CUT "\n(The rest is in the step summary.)"

// In UTF-16 code units, which is how GitHub counts.
enum { MOST_MESSAGE_UNITS = 4096, MOST_TITLE_UNITS = 255 };

// A runner looks for `::` after a line's leading white space, of any script, and for the older
// `##[` anywhere.
const char *format_without_commands(Arena *arena, const char *lines) {
    Text out = {.arena = arena};
    bool at_start = true;
    for (const char *at = lines; *at; at++) {
        if ((at_start && strncmp(at, "::", 2) == 0) || strncmp(at, "##[", 3) == 0)
            text_printf(&out, "\\x%02x", *at);
        else
            text_add_char(&out, *at);
        at_start = *at == '\n' || (at_start && (*at == ' ' || (*at & 0x80)));
    }
    return text_string(&out);
}

static void add_encoded(Text *out, const char *text, const char *special) {
    for (; *text; text++) {
        if (strchr(special, *text))
            text_printf(out, "%%%02X", *text);
        else
            text_add_char(out, *text);
    }
}

// How many bytes of the text fit.
static size_t bytes_within(const char *text, size_t units) {
    enum { FOUR_BYTE_LEAD = 0xF0 }; // such a character takes two units
    size_t length = 0;
    for (; text[length]; length++) {
        const size_t cost = (size_t)utf8_starts_character(text[length]) +
                            ((unsigned char)text[length] >= FOUR_BYTE_LEAD);
        if (cost > units)
            break;
        units -= cost;
    }
    return length;
}

// GitHub would cut it without a word, in the middle of a line.
static const char *fit_message(Arena *arena, const char *message) {
    if (!message[bytes_within(message, MOST_MESSAGE_UNITS)])
        return message;
    const char *start = string_copy(
        arena, message, bytes_within(message, MOST_MESSAGE_UNITS - strlen(ANNOTATION_CUT)));
    const char *line_end = strrchr(start, '\n');
    return string_printf(arena, "%.*s" ANNOTATION_CUT,
                         (int)(line_end ? (size_t)(line_end - start) : strlen(start)), start);
}

static void annotate(Text *out, const char *command, const char *path, uint32_t line,
                     const char *title, const char *message) {
    static const char in_data[] = "%\r\n";
    static const char in_property[] = "%\r\n:,";
    text_printf(out, "::%s file=", command);
    add_encoded(out, printable(out->arena, path), in_property);
    text_printf(out, ",line=%u,title=", line);
    add_encoded(out, string_copy(out->arena, title, bytes_within(title, MOST_TITLE_UNITS)),
                in_property);
    text_add(out, "::");
    add_encoded(out, fit_message(out->arena, message), in_data);
    text_add_char(out, '\n');
}

static const char *title_of(Arena *arena, const Test *test, MarkStatus status) {
    return string_printf(arena, "%s: %s", test->name, sheet_status_label(status));
}

static bool needs_attention(MarkStatus status) {
    return status == MARK_FAILED || status == MARK_UNKNOWN;
}

static void annotate_sheet(Text *out, const Rubric *rubric, const Sheet *sheet) {
    Arena *arena = out->arena;
    const char *total = sheet_fraction(arena, sheet_score(rubric, sheet), rubric->max_score);
    text_add(out, format_without_commands(
                      arena, string_printf(arena, "%s %s\n", total, sheet_title(arena, sheet))));
    if (sheet->reason)
        annotate(out, "error", sheet_path(sheet, sheet->file), sheet->line, "rejected",
                 sheet->errors);
    for (size_t i = 0; i < rubric->tests.count; i++) {
        const Mark mark = sheet_public_mark(rubric, sheet, i);
        if (needs_attention(mark.status))
            annotate(out, mark.status == MARK_UNKNOWN ? "warning" : "error",
                     sheet_path(sheet, mark.file), mark.line,
                     title_of(arena, &rubric->tests.items[i], mark.status),
                     mark_feedback(arena, &mark));
    }
}

const char *format_github(Arena *arena, const Gradebook *book) {
    Text out = {.arena = arena};
    for (size_t i = 0; i < book->sheets.count; i++)
        annotate_sheet(&out, book->rubric, &book->sheets.items[i]);
    return text_string(&out);
}

// A character reference is plain text both in Markdown and in HTML. Line ends become references
// too, since a blank line would end the HTML block. In `code` and `pre`, nothing becomes a link.
static void add_literal(Text *out, const char *tag, const char *lines) {
    text_printf(out, "<%s>", tag);
    for (; *lines; lines++) {
        if (ispunct((unsigned char)*lines) || *lines == '\n')
            text_printf(out, "&#%d;", *lines);
        else
            text_add_char(out, *lines);
    }
    text_printf(out, "</%s>", tag);
}

static const char *heading(Arena *arena, const Rubric *rubric) {
    Text out = {.arena = arena};
    text_add(&out, "## ");
    add_literal(&out, "span", rubric->name);
    text_add(&out, "\n\n| submission | score |");
    for (size_t i = 0; i < rubric->tests.count; i++) {
        add_literal(&out, "span", rubric->tests.items[i].name);
        text_add(&out, " |");
    }
    text_add(&out, "\n|");
    for (size_t i = 0; i < rubric->tests.count + 2; i++)
        text_add(&out, " --- |");
    text_add_char(&out, '\n');
    return text_string(&out);
}

static const char *row(Arena *arena, const Rubric *rubric, const Sheet *sheet) {
    Text out = {.arena = arena};
    text_add(&out, "| ");
    add_literal(&out, "code", sheet_title(arena, sheet));
    text_printf(&out, " | %s |",
                sheet_fraction(arena, sheet_score(rubric, sheet), rubric->max_score));
    for (size_t i = 0; i < rubric->tests.count; i++)
        text_printf(&out, " %s |", sheet_status_label(sheet->marks[i].status));
    text_add_char(&out, '\n');
    return text_string(&out);
}

static void add_details(Text *out, const Sheet *sheet, const char *title, const char *lines) {
    const char *who = sheet_title(out->arena, sheet);
    text_add(out, "\n<details><summary>");
    add_literal(out, "code", string_printf(out->arena, "%s: %s", who, title));
    text_add(out, "</summary>");
    add_literal(out, "pre", lines);
    text_add(out, "</details>\n");
}

static const char *details(Arena *arena, const Rubric *rubric, const Sheet *sheet) {
    Text out = {.arena = arena};
    if (sheet->reason)
        add_details(&out, sheet, "rejected", sheet->errors);
    for (size_t i = 0; i < rubric->tests.count; i++) {
        const Mark mark = sheet_public_mark(rubric, sheet, i);
        if (needs_attention(mark.status))
            add_details(&out, sheet, title_of(arena, &rubric->tests.items[i], mark.status),
                        mark_feedback(arena, &mark));
    }
    return text_string(&out);
}

static bool add_if_room(Text *out, size_t room, const char *piece) {
    const bool fits = out->length + strlen(piece) + strlen(SUMMARY_CUT) <= room;
    if (fits || out->length)
        text_add(out, fits ? piece : SUMMARY_CUT);
    return fits;
}

const char *format_github_summary(Arena *arena, const Gradebook *book, size_t room) {
    Text out = {.arena = arena};
    bool fits = add_if_room(&out, room, heading(arena, book->rubric));
    for (size_t i = 0; fits && i < book->sheets.count; i++)
        fits = add_if_room(&out, room, row(arena, book->rubric, &book->sheets.items[i]));
    for (size_t i = 0; fits && i < book->sheets.count; i++)
        fits = add_if_room(&out, room, details(arena, book->rubric, &book->sheets.items[i]));
    return text_string(&out);
}
