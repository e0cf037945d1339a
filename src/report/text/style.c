#include "report/text/style.h"

#include "base/printable.h"

enum { NARROWEST = 40, WIDEST_PARAGRAPH = 100 };

static const char *const INK_CODES[] = {"", "1", "2", "32", "1;31", "33"};
static const char *const PROCESS_CODES[] = {"94", "38;5;208", "36", "35", "38;5;106", "38;5;137"};

Ink style_process_ink(uint32_t process) {
    return (Ink)(INK_FIRST_PROCESS + process % COUNT_OF(PROCESS_CODES));
}

size_t style_width(Style style) {
    if (!style.width)
        return STYLE_DEFAULT_WIDTH;
    return style.width < NARROWEST ? NARROWEST : style.width;
}

void style_add(Text *out, Style style, Ink ink, const char *text) {
    if (!style.colour || ink == INK_PLAIN) {
        text_add(out, text);
        return;
    }
    const char *code =
        ink < INK_FIRST_PROCESS ? INK_CODES[ink] : PROCESS_CODES[ink - INK_FIRST_PROCESS];
    text_printf(out, "\033[%sm%s\033[0m", code, text);
}

void style_add_paragraph(Text *out, Style style, const char *lead, const char *text) {
    const size_t indent = printable_width(lead);
    const size_t width =
        style_width(style) < WIDEST_PARAGRAPH ? style_width(style) : WIDEST_PARAGRAPH;
    const Strings lines = printable_wrap(out->arena, printable(out->arena, text),
                                         indent < width / 2 ? width - indent : width / 2);
    for (size_t i = 0; i < lines.count; i++)
        text_printf(out, "%*s%s\n", i ? (int)indent : 0, i ? "" : lead, lines.items[i]);
}
