// The families of `printf` and `scanf`. A format is split here, into pieces that vm/c/text.c runs.
#include "c/lower/lowering.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_SCANNED = 4000 };

// One `%...`, as it is written.
typedef struct {
    const char *flags; // with the width and the precision
    Scalar integer;    // the signed type that its length stands for
    bool is_long;
    char letter; // 0 at the end of the format
    const char *end;
} Conversion;

typedef struct {
    Lowering *lowering;
    Rvalues arguments; // those still to be used
    Operand stream;    // or else:
    Operand buffer, room;
    Operand width; // of the next piece that is printed, if it has a `*` that is no constant
    Rvalue length; // that has been written or read so far
} FormatCall;

static Conversion read_conversion(Arena *arena, const char *percent) {
    const char *flags = percent + 1, *length = flags + strspn(flags, "-+ #0123456789.*'");
    const char *letter = length + strspn(length, "hlLqjzt");
    const bool is_short = *length == 'h', is_long = letter > length && !is_short;
    return (Conversion){string_copy(arena, flags, (size_t)(length - flags)),
                        is_long            ? SCALAR_I64
                        : !is_short        ? SCALAR_I32
                        : length[1] == 'h' ? SCALAR_I8
                                           : SCALAR_I16,
                        is_long, *letter, letter + (*letter != '\0')};
}

static Rvalue next_argument(FormatCall *call) {
    if (!call->arguments.count)
        return lower_blank(lower_type(call->lowering, SCALAR_I32), BLANK_OUTSIDE);
    call->arguments.count--;
    return *call->arguments.items++;
}

static void print_piece(FormatCall *call, const char *format, char letter, Rvalue value) {
    Lowering *lowering = call->lowering;
    const bool is_printed = call->stream.kind != OPERAND_ABSENT;
    const CType *integer = lower_type(lowering, SCALAR_I64);
    const Operand to =
        is_printed ? call->stream
                   : lower_offset(lowering, call->buffer, call->length.operand, lower_number(1));
    const Operand room = is_printed ? call->width
                                    : lower_apply(lowering, OPERATOR_SUBTRACT,
                                                  (Rvalue){call->room, integer}, call->length)
                                          .operand;
    Instruction *piece =
        lower_emit(lowering, is_printed ? OP_C_PRINT : OP_C_FORMAT, value.operand, to, room);
    piece->text = format;
    call->width = ABSENT;
    piece->c_detail = (CDetail){value.type->scalar, .variant = (uint8_t)letter};
    if (!is_printed)
        call->length = lower_apply(lowering, OPERATOR_ADD, call->length,
                                   lower_result(lowering, piece, integer));
}

static void print_text(FormatCall *call, const char *text, size_t length) {
    print_piece(call, string_copy(call->lowering->arena, text, length), 0,
                lower_constant(call->lowering, SCALAR_I32, 0));
}

static const char *fill_in_stars(FormatCall *call, const char *flags) {
    Text text = {.arena = call->lowering->scratch};
    for (; *flags; flags++) {
        const Operand star = *flags == '*' ? next_argument(call).operand : ABSENT;
        CValue width;
        if (lower_is_constant(call->lowering, star, &width) && (int)width >= 0) {
            text_printf(&text, "%d", (int)width);
            continue;
        }
        if (*flags == '*' &&
            (call->stream.kind == OPERAND_ABSENT || call->width.kind != OPERAND_ABSENT))
            lower_refuse(
                call->lowering,
                "this '*' in a format is modelled only for a constant that is not negative");
        call->width = *flags == '*' ? star : call->width;
        if (*flags != '\'')
            text_add_char(&text, *flags);
    }
    return text_string(&text);
}

// What a conversion of the wrong type prints is anybody's guess, and so is an address.
static void print_conversion(FormatCall *call, Conversion conversion) {
    Lowering *lowering = call->lowering;
    const char letter = conversion.letter, *flags = fill_in_stars(call, conversion.flags);
    const bool is_integer = strchr("diuoxX", letter), is_floating = strchr("aAeEfFgG", letter);
    Rvalue value = next_argument(call);
    if (letter == 'n')
        lower_refuse(lowering, "'%%n' in a format is not modelled");
    if (letter == 'p' || is_floating != scalar_is_floating(value.type->scalar) ||
        value.type->kind != CTYPE_SCALAR)
        value = lower_blank(value.type, BLANK_OUTSIDE);
    else if (is_integer)
        value = lower_convert(lowering, value,
                              lower_type(lowering, conversion.integer + !strchr("di", letter)));
    else if (is_floating)
        value = lower_convert(lowering, value, lower_type(lowering, SCALAR_DOUBLE));
    print_piece(call,
                string_printf(lowering->arena, "%%%s%s%c", flags, is_integer ? "ll" : "", letter),
                letter, value);
}

static void print_format(FormatCall *call, const char *format) {
    Arena *scratch = call->lowering->scratch;
    do {
        const char *percent = string_find_or_end(format, '%');
        if (percent > format || !*format)
            print_text(call, format, (size_t)(percent - format));
        if (!*percent)
            return;
        const Conversion conversion = read_conversion(scratch, percent);
        if (conversion.letter && strchr("diuoxXaAeEfFgGcspn", conversion.letter))
            print_conversion(call, conversion);
        else
            print_text(call, percent,
                       conversion.letter == '%' ? 1 : (size_t)(conversion.end - percent));
        format = conversion.end;
    } while (*format);
}

typedef VEC(const CNode *) StringNodes;

// Those that the expression has, or that a variable in it starts with.
static void collect_strings(Arena *arena, const CNode *node, StringNodes *strings) {
    if (node && node->kind == CNODE_VARIABLE && c_is_pointer(node->type) &&
        node->variable->initialisers.count == 1)
        node = c_node_without_casts(node->variable->initialisers.items[0].value);
    if (node && node->kind == CNODE_STRING)
        VEC_PUSH(arena, strings, node);
    for (size_t i = 0; node && i < node->children.count && node->kind != CNODE_CALL; i++)
        collect_strings(arena, node->children.items[i], strings);
}

// A format that is one of a few literals, as in `printf(is_last ? "%d\n" : "%d, ", x)`. Returns
// whether there is any.
static bool print_one_of(const FormatCall *call, Rvalue pointer, const CNode *format) {
    Lowering *lowering = call->lowering;
    StringNodes strings = {0};
    const uint32_t after = lower_label(lowering);
    collect_strings(lowering->scratch, format, &strings);
    for (size_t i = 0; i < strings.count; i++) {
        const uint32_t next = lower_label(lowering);
        const Rvalue literal = {lower_string(lowering, strings.items[i]), pointer.type};
        FormatCall own = *call;
        lower_branch(lowering, lower_apply(lowering, OPERATOR_EQUAL, pointer, literal), false,
                     next);
        print_format(&own, strings.items[i]->text);
        lower_jump(lowering, after);
        lower_place_label(lowering, next);
    }
    lower_emit(lowering, OP_C_GIVE_UP, ABSENT, ABSENT, ABSENT)->text =
        "its format is no string literal";
    lower_place_label(lowering, after);
    return strings.count;
}

// ---- scanf

// The conversion as vm/c/text.c wants it, and the type that it stores.
static const char *scan_conversion(Lowering *lowering, Conversion *conversion, Scalar *scalar) {
    const char letter = conversion->letter, *start = conversion->end;
    const bool skips = *conversion->flags == '*';
    const long width = strtol(conversion->flags + skips, NULL, 10);
    if (letter == '[') {
        const char *first = start + (*start == '^');
        const char *close = *first ? strchr(first + 1, ']') : NULL;
        conversion->end = close ? close + 1 : start;
    }
    const bool is_integer = letter && strchr("diuoxX", letter),
               is_floating = letter && strchr("aAeEfFgG", letter);
    if (!is_integer && !is_floating &&
        !(letter && strchr("cs[", letter) && (letter != '[' || conversion->end > start)))
        lower_refuse(lowering, "this conversion in a format is not modelled");
    *scalar = is_integer            ? conversion->integer
              : !is_floating        ? SCALAR_I8
              : conversion->is_long ? SCALAR_DOUBLE
                                    : SCALAR_FLOAT;
    const long most = width > 0 && width < LONGEST_SCANNED ? width
                      : letter == 'c'                      ? 1
                                                           : LONGEST_SCANNED;
    return string_printf(lowering->scratch, "%%%s%ld%s%c%.*s", skips ? "*" : "", most,
                         is_integer    ? "ll"
                         : is_floating ? "l"
                                       : "",
                         letter, (int)(conversion->end - start), start);
}

// Scans up to and including one conversion. Returns the rest of the format.
static const char *scan_piece(FormatCall *call, const char *format, Rvalue count, uint32_t after,
                              bool *assigned) {
    Lowering *lowering = call->lowering;
    const char *percent = string_find_or_end(format, '%');
    while (percent[0] && percent[1] == '%')
        percent = string_find_or_end(percent + 2, '%');
    Conversion conversion =
        *percent ? read_conversion(lowering->scratch, percent) : (Conversion){"*", .end = percent};
    Scalar scalar = SCALAR_I8;
    const char *converts = *percent ? scan_conversion(lowering, &conversion, &scalar) : "";
    const bool assigns = *conversion.flags != '*';
    const Operand source =
        call->buffer.kind == OPERAND_ABSENT
            ? ABSENT
            : lower_offset(lowering, call->buffer, call->length.operand, lower_number(1));
    Instruction *piece = lower_emit(lowering, OP_C_SCAN,
                                    assigns ? next_argument(call).operand : ABSENT, source, ABSENT);
    piece->text =
        string_printf(lowering->arena, "%.*s%s%%n", (int)(percent - format), format, converts);
    piece->c_detail = (CDetail){scalar, .variant = assigns ? (uint8_t)conversion.letter : 0};
    const Rvalue taken = lower_result(lowering, piece, count.type);
    if (!*assigned) // the count is EOF if the input ends before anything is assigned
        lower_move(lowering, count.operand,
                   lower_apply(lowering, OPERATOR_SUBTRACT, lower_constant(lowering, SCALAR_I32, 0),
                               lower_apply(lowering, OPERATOR_LESS, taken,
                                           (Rvalue){lower_number(SCAN_MISMATCH), count.type})));
    lower_branch(
        lowering,
        lower_apply(lowering, OPERATOR_LESS, taken, lower_constant(lowering, SCALAR_I32, 0)), true,
        after);
    lower_move(
        lowering, count.operand,
        lower_apply(lowering, OPERATOR_ADD, count, lower_constant(lowering, SCALAR_I32, assigns)));
    call->length = lower_arithmetic(lowering, OPERATOR_ADD, call->length, taken);
    *assigned |= assigns;
    return conversion.end;
}

static Rvalue scan_format(FormatCall *call, const char *format) {
    Lowering *lowering = call->lowering;
    const Rvalue count = {lower_register(lowering, SCALAR_I32, NULL),
                          lower_type(lowering, SCALAR_I32)};
    const uint32_t after = lower_label(lowering);
    bool assigned = false;
    lower_move(lowering, count.operand, lower_constant(lowering, SCALAR_I32, 0));
    while (*format && !lowering->failed)
        format = scan_piece(call, format, count, after, &assigned);
    lower_place_label(lowering, after);
    if (call->buffer.kind == OPERAND_ABSENT && !*lowering->layout->input)
        lower_assume(lowering, "standard input is empty; give it with --stdin");
    return count;
}

static Rvalues further_arguments(const Lowering *lowering) {
    const CFrame *frame = lowering->frame;
    while (frame->outer && !frame->function->is_variadic)
        frame = frame->outer;
    return frame->further;
}

// `kind` is what comes before `printf` or `scanf` in the name. Returns whether it is known.
static bool take_destination(FormatCall *call, const char *kind, bool scans) {
    Lowering *lowering = call->lowering;
    CValue stream = C_STDIN;
    if (string_equals(kind, "f") && scans &&
        (!lower_is_constant(lowering, next_argument(call).operand, &stream) || stream != C_STDIN))
        lower_refuse(lowering, "fscanf() is modelled only on stdin");
    if (!scans && (!*kind || string_equals(kind, "f")))
        call->stream = *kind ? next_argument(call).operand : lower_number(C_STDOUT);
    if (*kind == 's') {
        call->buffer = next_argument(call).operand;
        call->room = kind[1] ? next_argument(call).operand : lower_number(INT32_MAX);
    }
    return !*kind || string_equals(kind, "f") || string_equals(kind, "s") ||
           (!scans && string_equals(kind, "sn"));
}

bool lower_formatted(Lowering *lowering, const char *name, Rvalues arguments, const CNode *node,
                     Rvalue *result) {
    const bool scans = string_ends_any_case(name, "scanf"), has_list = *name == 'v';
    if (!scans && !string_ends_any_case(name, "printf"))
        return false;
    FormatCall call = {lowering, arguments, .length = lower_constant(lowering, SCALAR_I64, 0)};
    if (!take_destination(&call,
                          string_copy(lowering->scratch, name + has_list,
                                      strlen(name) - has_list - strlen(scans ? "scanf" : "printf")),
                          scans))
        return false;
    const Rvalue pointer = next_argument(&call);
    const size_t position = arguments.count - call.arguments.count; // among the children of `node`
    const char *format = lower_literal(lowering, pointer);
    if (has_list)
        call.arguments = further_arguments(lowering);
    if (call.buffer.kind == OPERAND_ABSENT && lowering->layout->cancels)
        lower_library_call(lowering, "__interleave_before_io", NULL, 0, node);
    if (call.stream.kind != OPERAND_ABSENT)
        lower_emit(lowering, OP_PRINT, ABSENT, ABSENT, ABSENT);
    if (format && scans)
        *result = scan_format(&call, format);
    else if (format)
        print_format(&call, format);
    else if (call.stream.kind != OPERAND_ABSENT && !call.arguments.count)
        print_piece(&call, "%s", 's', pointer);
    else if (call.stream.kind == OPERAND_ABSENT || position >= node->children.count ||
             !print_one_of(&call, pointer, node->children.items[position]))
        lower_refuse(lowering, "the format of %s() is modelled only where it is a string literal",
                     name);
    if (!scans)
        *result = call.stream.kind == OPERAND_ABSENT
                      ? lower_convert(lowering, call.length, lower_type(lowering, SCALAR_I32))
                      : lower_blank(lower_type(lowering, SCALAR_I32), BLANK_OUTSIDE);
    return true;
}
