// The subcommands of commands.def and the options of options.def, as data.
#ifndef CLI_TABLES_H
#define CLI_TABLES_H

#include "driver/settings.h"

#include <stdint.h>

typedef enum {
#define COMMAND(id, ...) COMMAND_##id,
#include "cli/commands.def"
#undef COMMAND
    COMMAND_COUNT
} CommandId;

typedef enum {
#define OPTION(id, ...) OPTION_##id,
#define SETTINGS(...)
#include "cli/options.def"
#undef SETTINGS
#undef OPTION
    OPTION_COUNT
} OptionId;

// Who takes an option: single subcommands, and those whose row names a group.
enum {
    GROUP_ALL = 1 << 0,
    GROUP_PROGRAM = 1 << 1, // those that load a program
    GROUP_SEARCH = 1 << 2,  // those that explore one
    GROUP_COUNT = 3,
};
#define COMMAND_BIT(command) (UINT32_C(1) << (GROUP_COUNT + (command)))
#define FOR(id) COMMAND_BIT(COMMAND_##id)

#define ANY_NUMBER SIZE_MAX // of operands

// An option of the command line: a setting, or one of the command's own.
typedef struct {
    const Option *option;
    uint32_t takers;
    bool is_setting;
    unsigned id; // a SettingId, or else an OptionId
} OptionRow;
typedef VEC(OptionRow) OptionRows;

typedef struct {
    const char *name;
    const char *operands;
    size_t fewest_operands, most_operands;
    uint32_t groups;
    const char *summary;
    const char *examples;
} Command;

extern const Option OPTIONS[OPTION_COUNT];
extern const Command COMMANDS[COMMAND_COUNT];

// All of them, in the order of the help.
OptionRows tables_options(Arena *arena);

bool tables_takes(CommandId command, const OptionRow *row);

#endif
