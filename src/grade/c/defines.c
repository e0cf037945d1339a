// The program is built again with the values next to the test's, and the code is compared.
#include "grade/c/defines.h"

#include "c/text.h"
#include "driver/language.h"

#include <stdlib.h>

static const char *tell_ignored(Arena *arena, const char *name) {
    return string_printf(arena,
                         "The program does the same whatever %s is. Give it a plain '#define', and "
                         "use it.",
                         name);
}

const char *c_defines_drop_unused(Arena *arena, const CInput *input, Settings *settings) {
    const Defines all = settings->values[SETTING_DEFINE].defines;
    Defines kept = {0};
    const char *sentence = NULL;
    for (size_t i = 0; i < all.count; i++) {
        const char *name = all.items[i].name;
        if (c_is_library_macro(name) || c_any_has_word(input->files, name) ||
            c_any_has_word(input->headers, name))
            VEC_PUSH(arena, &kept, all.items[i]);
        else
            sentence = tell_ignored(arena, name);
    }
    settings->values[SETTING_DEFINE].defines = kept;
    return sentence;
}

static bool is_same_operand(const Model *model, Operand operand, const Model *other, Operand its) {
    if (operand.kind == OPERAND_WIDE && its.kind == OPERAND_WIDE)
        return model->c->constants.items[operand.value] == other->c->constants.items[its.value];
    return operand.kind == its.kind && operand.value == its.value;
}

// The size of an array and what is printed make no difference.
static bool is_same_code(const Model *model, const Code *code, const Model *other,
                         const Code *its) {
    bool same = code->instructions.count == its->instructions.count;
    for (size_t pc = 0; same && pc < code->instructions.count; pc++) {
        const Instruction *a = &code->instructions.items[pc], *b = &its->instructions.items[pc];
        same = a->op == b->op && a->target == b->target &&
               (a->op == OP_C_BOUND || a->op == OP_C_PRINT ||
                (is_same_operand(model, a->a, other, b->a) &&
                 is_same_operand(model, a->b, other, b->b) &&
                 is_same_operand(model, a->c, other, b->c)));
    }
    return same;
}

static bool is_same_model(const Model *model, const Model *other) {
    bool same = model->processes.count == other->processes.count &&
                is_same_code(model, &model->init, other, &other->init);
    for (size_t p = 0; same && p < model->processes.count; p++)
        same = is_same_code(model, &model->processes.items[p].code, other,
                            &other->processes.items[p].code);
    return same;
}

static bool is_heeded(Arena *arena, const CInput *input, const Settings *settings, size_t index,
                      const Model *model) {
    Settings changed = settings_copy(arena, settings);
    Define *define = &changed.values[SETTING_DEFINE].defines.items[index];
    const long long value = strtoll(define->value, NULL, 10), others[] = {value - 1, value + 1, 0};
    bool differs = false;
    for (size_t i = 0; !differs && i < COUNT_OF(others); i++) {
        Arena *scratch = arena_create_child(arena);
        define->value = string_printf(arena, "%lld", others[i]);
        const Model *other =
            driver_build_c(scratch, *input, &changed, &(Diagnostics){.arena = scratch});
        differs = other && !is_same_model(model, other);
        arena_destroy(scratch);
    }
    return differs;
}

const char *c_defines_find_ignored(Arena *arena, const CInput *input, const Settings *settings,
                                   const Model *model) {
    const Defines defines = settings->values[SETTING_DEFINE].defines;
    for (size_t i = 0; i < defines.count; i++)
        if (!c_is_library_macro(defines.items[i].name) &&
            !is_heeded(arena, input, settings, i, model))
            return tell_ignored(arena, defines.items[i].name);
    return NULL;
}
