#include "cli/figure_files.h"

#include "cli/output.h"
#include "platform/folder.h"
#include "report/dot/render.h"

#include <string.h>

static const char *figure_path(const Cli *cli, const char *stem, const char *format) {
    const char *folder = cli->options[OPTION_OUT].given ? cli->options[OPTION_OUT].text : "out";
    return folder_join(cli->arena, folder, string_printf(cli->arena, "%s.%s", stem, format));
}

static bool remove_formats(Cli *cli, const char *stem, const char *kept) {
    const Strings formats = option_words(cli->arena, &OPTIONS[OPTION_FORMAT]);
    for (size_t i = 0; i < formats.count; i++)
        if (!string_equals(formats.items[i], kept) &&
            !output_remove(cli, figure_path(cli, stem, formats.items[i])))
            return false;
    return true;
}

static bool write_figure(Cli *cli, const char *path, const char *bytes, size_t length,
                         Strings *paths) {
    if (!output_file(cli, path, bytes, length))
        return false;
    VEC_PUSH(cli->arena, paths, path);
    return true;
}

bool figure_files_update(Cli *cli, Figure figure, Strings *paths) {
    const char *stem = figure.stem, *dot = figure.dot;
    if (!dot)
        return remove_formats(cli, stem, "");
    if (!write_figure(cli, figure_path(cli, stem, "dot"), dot, strlen(dot), paths) ||
        !remove_formats(cli, stem, "dot"))
        return false;
    const char *format = cli->options[OPTION_FORMAT].text;
    if (!format || string_equals(format, "dot"))
        return true;
    const char *path = figure_path(cli, stem, format);
    Text picture = {.arena = cli->arena};
    const Problem problem = render_dot(dot, format, &picture);
    if (!problem)
        return write_figure(cli, path, text_string(&picture), picture.length, paths);
    cli->output_failed = true;
    output_error(cli, "cannot render %s: %s", path, problem);
    return false;
}
