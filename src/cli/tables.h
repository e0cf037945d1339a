// The subcommands of commands.def and the options of options.def, as data.
#ifndef CLI_TABLES_H
#define CLI_TABLES_H

#include "base/text.h"

#include <stdint.h>

typedef enum {
#define COMMAND(id, ...) COMMAND_##id,
#include "cli/commands.def"
#undef COMMAND
    COMMAND_COUNT
} CommandId;

typedef enum {
#define OPTION(id, ...) OPTION_##id,
#include "cli/options.def"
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

typedef enum {
    VALUE_NONE,
    VALUE_TEXT,
    VALUE_FILE,
    VALUE_FOLDER,
    VALUE_WORD,    // one of `words`
    VALUE_WORDS,   // several of them, with commas between
    VALUE_NUMBER,  // whole, from `least` to `greatest`
    VALUE_SIZE,    // bytes, with K, M, G or T
    VALUE_SECONDS, // more than 0
    VALUE_DEFINE,  // NAME=VALUE
} ValueKind;

typedef struct {
    const char *name; // without the dashes
    const char *value_name;
    const char *words; // with `|` between
    const char *help;
    uint64_t least, greatest;
    ValueKind kind;
    uint32_t takers;
    char letter; // or 0
} Option;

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

bool tables_takes(CommandId command, OptionId option);

#endif
