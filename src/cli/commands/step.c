// interleave step: it reads lines, from a terminal or a pipe.
#include "base/printable.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "cli/searching.h"
#include "platform/terminal.h"
#include "simulate/session.h"

#include <stdio.h>
#include <string.h>

#define CLEAR_SCREEN "\033[H\033[2J"
#define BLANKS " \t\r"

enum { LONGEST_LINE = 1 << 16, HEIGHT_WITHOUT_TERMINAL = 60 };

typedef struct {
    Cli *cli;
    bool interactive;
    bool refused; // some line could not be carried out
} Console;

static bool save(void *context, const char *path, const char *json) {
    Console *console = context;
    const bool saved = output_file(console->cli, path, json, strlen(json));
    console->refused |= !saved;
    console->cli->output_failed = false; // the user may try another place
    return saved;
}

// Without its comment and the blanks round it; NULL at the end of the input.
static const char *read_line(Console *console) {
    Text line = {.arena = console->cli->arena};
    int character;
    while ((character = getchar()) != EOF && character != '\n') {
        if (line.length == LONGEST_LINE) {
            output_error(console->cli, "a line of input is longer than %d bytes", LONGEST_LINE);
            console->refused = true;
            return NULL;
        }
        text_add_char(&line, (char)character);
    }
    if (character == EOF && !line.length)
        return NULL;
    const char *start = text_string(&line) + strspn(text_string(&line), BLANKS);
    size_t length = *start == '#' ? 0 : strlen(start);
    while (length && strchr(BLANKS, start[length - 1]))
        length--;
    return string_copy(line.arena, start, length);
}

static bool show(const Console *console, Session *session) {
    const size_t rows = terminal_size().rows;
    Text text = {.arena = session->arena};
    if (session->moved && console->interactive && session->style.colour)
        text_add(&text, CLEAR_SCREEN);
    text_add(&text, session_show(session, rows ? rows : HEIGHT_WITHOUT_TERMINAL));
    if (console->interactive && !session->done)
        text_add(&text, "number, undo, hint, save, help or quit> ");
    return output_print(console->cli, text_string(&text));
}

// From a pipe, each line is echoed, and an empty one means nothing.
static void obey(Console *console, Session *session, const char *line) {
    Cli *cli = console->cli;
    if (!console->interactive && !*line)
        return;
    if (!console->interactive)
        output_print(cli, string_printf(cli->arena, "\n> %s\n", printable(cli->arena, line)));
    session->style = output_style(cli); // the window may have been resized
    const Problem problem = session_obey(session, line);
    if (problem && console->interactive)
        style_add_paragraph(&session->reply, session->style, "Not done: ", problem);
    else
        console->refused |= !output_accept(cli, problem);
}

ExitStatus command_step(Cli *cli) {
    if (string_equals(cli->operands.items[0], "-")) {
        output_error(cli,
                     "'step' reads its commands from standard input; give the program as a file");
        return STATUS_BAD_INPUT;
    }
    Subject subject;
    if (!loading_load_to_check(cli, &subject))
        return STATUS_BAD_INPUT;
    Console console = {.cli = cli, .interactive = terminal_is_on(STREAM_INPUT)};
    const SessionHost host = {searching_begin, searching_end, save, &console};
    Session session = session_create(cli->arena, &subject, output_style(cli), host);
    while (show(&console, &session) && !session.done) {
        const char *line = read_line(&console);
        if (!line) {
            output_print(cli, console.interactive ? "\n" : "");
            break;
        }
        obey(&console, &session, line);
    }
    return console.refused && !console.interactive ? STATUS_BAD_INPUT : STATUS_OK;
}
