#include "cli/tables.h"

#include "platform/resources.h"

const Option OPTIONS[OPTION_COUNT] = {
#define OPTION(id, takers, ...) {__VA_ARGS__},
#define SETTINGS(...)
#include "cli/options.def"
#undef SETTINGS
#undef OPTION
};

const Command COMMANDS[COMMAND_COUNT] = {
#define COMMAND(id, name, ...) {#name, __VA_ARGS__},
#include "cli/commands.def"
#undef COMMAND
};

static void add_option(Arena *arena, OptionRows *rows, OptionId id, uint32_t takers) {
    VEC_PUSH(arena, rows, {&OPTIONS[id], takers, false, id});
}

static void add_settings(Arena *arena, OptionRows *rows, SettingGroup group, uint32_t takers) {
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (SETTINGS[id].group == group)
            VEC_PUSH(arena, rows, {&SETTINGS[id].option, takers, true, id});
}

OptionRows tables_options(Arena *arena) {
    OptionRows rows = {0};
#define OPTION(id, takers, ...) add_option(arena, &rows, OPTION_##id, takers);
#define SETTINGS(group, takers) add_settings(arena, &rows, group, takers);
#include "cli/options.def"
#undef SETTINGS
#undef OPTION
    return rows;
}

bool tables_takes(CommandId command, const OptionRow *row) {
    return row->takers & (GROUP_ALL | COMMANDS[command].groups | COMMAND_BIT(command));
}
