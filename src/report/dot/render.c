#include "report/dot/render.h"

#include "platform/file.h"
#include "platform/process.h"

#include <errno.h>

Problem render_dot(const char *dot, const char *format, Text *picture) {
    Arena *arena = picture->arena;
    bool drawn;
    const int error =
        process_filter("dot", string_printf(arena, "-T%s", format), dot, picture, &drawn);
    if (error == ENOENT)
        return "Graphviz's dot is not installed (on Debian: apt install graphviz)";
    if (error)
        return string_printf(arena, "cannot run dot: %s", file_error_text(arena, error));
    return drawn ? NULL : "dot failed";
}
