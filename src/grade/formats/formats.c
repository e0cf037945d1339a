#include "grade/formats/formats.h"

#include <string.h>

Marker format_marker(GradeFormat format, const Rubric *rubric, Style style) {
    const size_t width = format == FORMAT_TEXT ? style_width(style) : STYLE_DEFAULT_WIDTH;
    return (Marker){.rubric = rubric,
                    .width = width - strlen(FORMAT_TEXT_INDENT),
                    .with_json = format == FORMAT_JSON};
}

const char *format_write(Arena *arena, GradeFormat format, const Gradebook *book, Style style) {
    switch (format) {
    case FORMAT_JSON:
        return format_json(arena, book);
    case FORMAT_CSV:
        return format_csv(arena, book);
    case FORMAT_JUNIT:
        return format_junit(arena, book);
    case FORMAT_GRADESCOPE:
        return format_gradescope(arena, book);
    case FORMAT_GITHUB:
        return format_github(arena, book);
    case FORMAT_TEXT:
        break;
    }
    return format_text(arena, book, style);
}
