// interleave step: it reads lines, from a terminal or a pipe.
#include "base/printable.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "cli/searching.h"
#include "report/text/table.h"
#include "report/text/trace.h"
#include "simulate/hint.h"
#include "simulate/schedule.h"
#include "simulate/screen.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define CLEAR_SCREEN "\033[H\033[2J"
#define BLANKS " \t\r"

enum { LONGEST_LINE = 1 << 16, HEIGHT_WITHOUT_TERMINAL = 60 };

typedef struct {
    Cli *cli;
    Simulation simulation;
    Violation violation; // where the run stands
    Hint hint;           // from where the run stands
    Style style;
    Text reply; // to the last command
    bool interactive, moved, refused, done;
} Stepper;

static void say(Stepper *stepper, const char *text) {
    style_add_paragraph(&stepper->reply, stepper->style, "", text);
}

static void refuse(Stepper *stepper, const char *why) {
    stepper->refused = true;
    if (stepper->interactive)
        style_add_paragraph(&stepper->reply, stepper->style, "Not done: ", why);
    else
        output_error(stepper->cli, "%s", why);
}

static void arrive(Stepper *stepper, Violation violation) {
    stepper->violation = violation;
    stepper->hint = (Hint){0};
    stepper->moved = true;
}

static void do_moves(Stepper *stepper, const char *line) {
    const Strings words = schedule_split(stepper->cli->arena, line);
    const char *problem = NULL;
    size_t taken = 0;
    while (taken < words.count &&
           !(problem = schedule_follow(&stepper->simulation, words.items[taken])))
        taken++;
    if (taken)
        arrive(stepper, simulation_violation(&stepper->simulation));
    if (problem)
        refuse(stepper, string_printf(stepper->cli->arena, "'%s' cannot be taken: %s",
                                      words.items[taken], problem));
}

static void do_again(Stepper *stepper) {
    const uint32_t actor = trace_last_step(&stepper->simulation.trace)->move.actor;
    if (actor != NONE)
        do_moves(stepper, schedule_word(stepper->cli->arena, (Move){actor, 0}));
}

static void rewind_to(Stepper *stepper, size_t count) {
    simulation_rewind(&stepper->simulation, count);
    arrive(stepper, simulation_violation(&stepper->simulation));
}

static void do_undo(Stepper *stepper, const char *argument) {
    const size_t taken = stepper->simulation.trace.steps.count;
    const uint32_t count = *argument ? schedule_number(argument) : 1;
    if (count == NONE)
        refuse(stepper, "'undo' takes a number of steps");
    else if (!taken)
        refuse(stepper, "there is no step to undo");
    else
        rewind_to(stepper, count < taken ? taken - count : 0);
}

static void do_restart(Stepper *stepper, const char *argument) {
    (void)argument;
    rewind_to(stepper, 0);
}

static bool find_hint(Stepper *stepper, const char *name) {
    const Property only = property_from_name(name);
    if (*name &&
        (only == PROPERTY_COUNT || !property_applies(only, stepper->simulation.narrator.model))) {
        refuse(stepper,
               string_printf(stepper->cli->arena, "this program has no property '%s'", name));
        return false;
    }
    stepper->hint = step_hint_find(stepper->cli, &stepper->simulation, only);
    return true;
}

static void do_hint(Stepper *stepper, const char *argument) {
    if (find_hint(stepper, argument))
        say(stepper, stepper->hint.text);
}

static void do_follow(Stepper *stepper, const char *argument) {
    if ((*argument || !stepper->hint.text) && !find_hint(stepper, argument))
        return;
    if (stepper->hint.way)
        arrive(stepper, step_hint_follow(&stepper->simulation, &stepper->hint));
    else
        say(stepper, stepper->hint.text);
}

static void do_trace(Stepper *stepper, const char *argument) {
    (void)argument;
    const Simulation *simulation = &stepper->simulation;
    trace_text_write(&simulation->narrator, &simulation->trace, stepper->style, &stepper->reply);
    style_add_paragraph(&stepper->reply, stepper->style,
                        "Schedule: ", schedule_of(stepper->cli->arena, &simulation->trace));
}

static void fill_json(Json root, const void *context) {
    const Stepper *stepper = context;
    const Violation violation = stepper->violation.property != PROPERTY_COUNT
                                    ? stepper->violation
                                    : simulation_first_violation(&stepper->simulation);
    simulation_add_json(root, &stepper->simulation, &violation);
}

static void do_save(Stepper *stepper, const char *path) {
    Cli *cli = stepper->cli;
    if (!*path)
        path = string_printf(cli->arena, "out/%s.run.json", stepper->simulation.subject->name);
    const char *json = json_document(cli->arena, fill_json, stepper);
    if (output_file(cli, path, json, strlen(json)))
        say(stepper, string_printf(cli->arena, "Saved %s; 'interleave replay' plays it.", path));
    else
        stepper->refused = true;
    cli->output_failed = false; // the user may try another place
}

static void do_quit(Stepper *stepper, const char *argument) {
    (void)argument;
    stepper->done = true;
}

static void do_help(Stepper *stepper, const char *argument);

static const struct {
    const char *name, *letter, *argument, *meaning;
    void (*perform)(Stepper *stepper, const char *argument);
} ORDERS[] = {
    {"undo", "u", "[N]", "Take back the last step, or the last N", do_undo},
    {"restart", "r", "", "Take back every step", do_restart},
    {"hint", "h", "[PROPERTY]", "Find the shortest way from here to a violation", do_hint},
    {"follow", "f", "[PROPERTY]", "Take that way", do_follow},
    {"trace", "t", "", "List the steps so far", do_trace},
    {"save", "s", "[FILE]", "Save the run, for 'interleave replay'", do_save},
    {"help", "?", "", "Show this list", do_help},
    {"quit", "q", "", "Leave", do_quit},
};

static void add_help_row(Table *table, const char *usage, const char *meaning) {
    table_add_row(table);
    table_put(table, 0, INK_BOLD, usage);
    table_put(table, 1, INK_PLAIN, meaning);
}

static void do_help(Stepper *stepper, const char *argument) {
    (void)argument;
    Table table = {.arena = stepper->cli->arena, .columns = 2};
    add_help_row(&table, "0 1 P[0] 1:2", "Move these processes, by number or name; :N is a choice");
    add_help_row(&table, "Enter", "Move the last process again");
    for (size_t i = 0; i < COUNT_OF(ORDERS); i++)
        add_help_row(&table,
                     string_printf(table.arena, "%s, %s %s", ORDERS[i].letter, ORDERS[i].name,
                                   ORDERS[i].argument),
                     ORDERS[i].meaning);
    table_write(&table, stepper->style, &stepper->reply);
}

static void obey(Stepper *stepper, const char *line) {
    const char *word = string_copy(stepper->cli->arena, line, strcspn(line, BLANKS));
    const char *argument = line + strlen(word);
    argument += strspn(argument, BLANKS);
    // Textbooks call their processes p, q and r.
    const bool is_process = schedule_find_actor(&stepper->simulation.narrator, word) != NONE;
    for (size_t i = 0; i < COUNT_OF(ORDERS); i++) {
        if (string_equals(word, ORDERS[i].name) ||
            (!is_process && string_equals(word, ORDERS[i].letter))) {
            ORDERS[i].perform(stepper, argument);
            return;
        }
    }
    if (*line)
        do_moves(stepper, line);
    else if (stepper->interactive)
        do_again(stepper);
}

// Without its comment and the blanks round it; NULL at the end of the input.
static const char *read_line(Stepper *stepper) {
    Text line = {.arena = stepper->cli->arena};
    int character;
    while ((character = getchar()) != EOF && character != '\n') {
        if (line.length == LONGEST_LINE) {
            output_error(stepper->cli, "a line of input is longer than %d bytes", LONGEST_LINE);
            stepper->refused = true;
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

static size_t screen_height(void) {
    struct winsize size = {0};
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row ? size.ws_row
                                                                       : HEIGHT_WITHOUT_TERMINAL;
}

static bool show(Stepper *stepper) {
    const Simulation *simulation = &stepper->simulation;
    Text text = {.arena = stepper->cli->arena};
    if (stepper->moved) {
        if (stepper->interactive && stepper->style.colour)
            text_add(&text, CLEAR_SCREEN);
        step_screen_write(simulation, stepper->style, screen_height(), &text);
        if (stepper->violation.property != PROPERTY_COUNT)
            simulation_write_violation(simulation, &stepper->violation, stepper->style, &text);
        else if (simulation_finished(simulation))
            text_add(&text, "The program has finished.\n");
    }
    text_add(&text, text_string(&stepper->reply));
    if (stepper->interactive && !stepper->done)
        text_add(&text, "number, undo, hint, save, help or quit> ");
    stepper->moved = false;
    stepper->reply = (Text){.arena = text.arena};
    return output_print(stepper->cli, text_string(&text));
}

ExitStatus command_step(Cli *cli) {
    if (string_equals(cli->operands.items[0], "-")) {
        output_error(cli,
                     "'step' reads its commands from standard input; give the program as a file");
        return STATUS_BAD_INPUT;
    }
    Subject subject;
    if (!loading_load(cli, cli->operands.items[0], &subject) ||
        !searching_properties_apply(cli, subject.model))
        return STATUS_BAD_INPUT;
    Stepper stepper = {.cli = cli,
                       .simulation = simulation_create(cli->arena, &subject),
                       .style = output_style(cli),
                       .reply = {.arena = cli->arena},
                       .interactive = isatty(STDIN_FILENO)};
    rewind_to(&stepper, 0);
    while (show(&stepper) && !stepper.done) {
        const char *line = read_line(&stepper);
        if (!line) {
            output_print(cli, stepper.interactive ? "\n" : "");
            break;
        }
        if (!stepper.interactive && *line)
            output_print(cli, string_printf(cli->arena, "\n> %s\n", printable(cli->arena, line)));
        stepper.style = output_style(cli); // the window may have been resized
        obey(&stepper, line);
    }
    return stepper.refused && !stepper.interactive ? STATUS_BAD_INPUT : STATUS_OK;
}
