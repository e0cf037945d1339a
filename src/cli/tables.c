#include "cli/tables.h"

#include "base/text.h"
#include "explorer/explorer.h"

#include <string.h>

#define PROPERTY_WORD(name, spelling) spelling "|"
#define PROPERTY_WORDS PROPERTIES(PROPERTY_WORD)

const Option OPTIONS[OPTION_COUNT] = {
#define OPTION(id, name, letter, kind, value_name, words, least, greatest, takers, help)           \
    {name, value_name, words, help, least, greatest, kind, takers, letter},
#include "cli/options.def"
#undef OPTION
};

const Command COMMANDS[COMMAND_COUNT] = {
#define COMMAND(id, name, ...) {#name, __VA_ARGS__},
#include "cli/commands.def"
#undef COMMAND
};

bool tables_takes(CommandId command, OptionId option) {
    return OPTIONS[option].takers & (GROUP_ALL | COMMANDS[command].groups | COMMAND_BIT(command));
}
