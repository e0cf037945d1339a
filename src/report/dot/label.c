#include "report/dot/label.h"

#include "base/printable.h"

// dot rejects an unbroken label of 16,384 bytes, and an escape takes up to six for a column.
enum { WIDEST_LINE = 200, MOST_LINES = 12 };

static const struct {
    const char *colour, *fill;
} PALETTE[] = {
    {"#0b62a4", "#e1effa"}, {"#b85c00", "#fdeedc"}, {"#00795c", "#dff4ec"}, {"#8e3f97", "#f4e6f6"},
    {"#6b6b00", "#f3f3d6"}, {"#00758a", "#dcf3f7"}, {"#7a4b32", "#f1e8e2"}, {"#4646b8", "#e7e7fa"},
};

// Graphviz reads entities in plain labels too. Escaping `<` there also keeps a plain label from
// equalling an HTML one, with which cgraph would confuse it.
static void add_escaped(Text *out, const char *text) {
    for (const char *start = text; *text; text++) {
        if (*text == '\\')
            text_add(out, "\\\\");
        else if (*text == '&')
            text_add(out, "&amp;");
        else if (*text == '<')
            text_add(out, "&lt;");
        else if (*text == '>')
            text_add(out, "&gt;");
        else if (*text == '"')
            text_add(out, "&quot;");
        // Graphviz misplaces one that opens a text, and refuses a run of them.
        else if (*text == ']')
            text_add(out, text == start || text[1] == ']' ? "&#93;" : "]");
        else
            text_add_char(out, *text);
    }
}

void dot_set_text(Dot dot, void *object, const char *attribute, const char *text) {
    Text label = {.arena = dot.arena};
    const Strings lines = string_split(dot.arena, text, '\n');
    for (size_t i = 0; i < lines.count; i++) {
        text_add(&label, i ? "\\n" : "");
        add_escaped(&label,
                    printable_clip(dot.arena, printable(dot.arena, lines.items[i]), WIDEST_LINE));
    }
    dot_set(dot, object, attribute, text_string(&label));
}

const char *dot_escape(Arena *arena, const char *text, size_t width) {
    Text escaped = {.arena = arena};
    add_escaped(&escaped, printable_clip(arena, printable(arena, text), width));
    return escaped.length ? text_string(&escaped) : " ";
}

const char *dot_escape_wrapped(Arena *arena, const char *text, size_t width) {
    const char *clipped = printable_clip(arena, printable(arena, text), width * MOST_LINES);
    const Strings lines = printable_wrap(arena, clipped, width);
    Text escaped = {.arena = arena};
    for (size_t i = 0; i < lines.count; i++)
        text_printf(&escaped, "%s%s", i ? "<br/>" : "", dot_escape(arena, lines.items[i], width));
    return text_string(&escaped);
}

const char *dot_process_colour(uint32_t process) {
    return PALETTE[process % COUNT_OF(PALETTE)].colour;
}

const char *dot_process_fill(uint32_t process) {
    return PALETTE[process % COUNT_OF(PALETTE)].fill;
}
