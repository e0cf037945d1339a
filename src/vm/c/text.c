// One piece of a `printf` or a `scanf`. The front end has split the format, and checked each piece.
#include "base/numbers.h"
#include "vm/c/runtime.h"

#include <stdio.h>
#include <string.h>

enum { PIECE_BYTES = 1 << 12 };

typedef struct {
    char bytes[PIECE_BYTES];
    size_t length;
    bool is_blank; // it stands for any text
} Piece;

// Reads at most `most` characters. A blank ends it, unless the text `matters`.
static bool read_string(Machine *machine, CValue pointer, size_t most, bool matters, Piece *piece) {
    ByteExtent extent;
    *piece = (Piece){0};
    if (!extent_find(machine, pointer, 0, USE_READS, &extent))
        return false;
    size_t count = 0;
    for (ByteExtent byte; count < most; piece->length++) {
        if (count == PIECE_BYTES - 1)
            machine_give_up(machine, "it has a string of more than 4,000 characters");
        if (!runtime_is_going(machine) ||
            !extent_find(machine, pointer + count++, 1, USE_READS, &byte))
            return false;
        const CValue value = extent_read(machine, byte);
        piece->is_blank = value_is_blank(value);
        if ((matters || value == BLANK_IGNORED) && !runtime_require(machine, value, NULL))
            return false;
        if (!value || piece->is_blank)
            break;
        piece->bytes[piece->length] = (char)value;
    }
    extent.bytes = (uint32_t)count;
    extent_note(machine, extent, false, false);
    return true;
}

static void format_piece(Piece *piece, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    piece->length = (size_t)vsnprintf(piece->bytes, PIECE_BYTES, format, arguments);
    va_end(arguments);
}

static size_t precision_of(const char *format) {
    const char *dot = strchr(format, '.');
    size_t precision = 0;
    for (const char *at = dot ? dot + 1 : ""; *at >= '0' && *at <= '9'; at++)
        precision = precision * 10 + (size_t)(*at - '0');
    return dot ? precision : SIZE_MAX;
}

// NULL if the branch has ended. A negative precision is as none.
static const char *fill_in_star(Machine *machine, const Instruction *instruction,
                                char filled[PIECE_BYTES]) {
    const char *format = instruction->text, *star = strchr(format, '*');
    CValue width;
    if (!star || !runtime_known(machine, instruction->c, &width))
        return star ? NULL : format;
    if (star[-1] == '.' && (int)width < 0)
        snprintf(filled, PIECE_BYTES, "%.*s%s", (int)(star - 1 - format), format, star + 1);
    else
        snprintf(filled, PIECE_BYTES, "%.*s%d%s", (int)(star - format), format, (int)width,
                 star + 1);
    return filled;
}

// Integers have `ll` in their format. Returns false if the branch has ended.
static bool make_piece(Machine *machine, const Instruction *instruction, bool matters,
                       Piece *piece) {
    const char letter = (char)instruction->c_detail.variant;
    char filled[PIECE_BYTES];
    const char *format = letter ? fill_in_star(machine, instruction, filled) : instruction->text;
    if (!format)
        return false;
    const CValue value = runtime_operand(machine, instruction->a);
    Piece string = {.is_blank = letter && value_is_blank(value)};
    if (letter == 's' && !read_string(machine, value, precision_of(format), matters, &string))
        return false;
    if (matters && string.is_blank)
        return runtime_require(machine, value, NULL);
    if (string.is_blank)
        format_piece(piece, "?");
    else if (!letter || letter == 's')
        format_piece(piece, letter ? format : "%s", letter ? string.bytes : format);
    else if (letter == 'c')
        format_piece(piece, format, (int)(uint8_t)value);
    else if (scalar_is_floating(instruction->c_detail.scalar))
        format_piece(piece, format, scalar_to_double(SCALAR_DOUBLE, value));
    else
        format_piece(piece, format, (unsigned long long)value);
    if (piece->length >= PIECE_BYTES)
        machine_give_up(machine, "it prints more than 4,000 characters at once");
    return runtime_is_going(machine);
}

// A search keeps no output, so there only a string has to be looked at.
static void print(Machine *machine, const Instruction *instruction) {
    Piece piece;
    CValue stream;
    if (!runtime_known(machine, instruction->b, &stream))
        return;
    machine->branch.flags |= STEP_CHANGES;
    if ((machine->description || machine->keeps_output || instruction->c_detail.variant == 's') &&
        make_piece(machine, instruction, false, &piece) && stream == C_STDOUT)
        machine_print(machine, piece.bytes);
}

static void write_bytes(Machine *machine, CValue pointer, const char *bytes, size_t count) {
    ByteExtent extent;
    if (!extent_find(machine, pointer, count, USE_WRITES, &extent))
        return;
    extent_note(machine, extent, true, false);
    for (uint32_t i = 0; i < count; i++)
        extent_write(machine,
                     (ByteExtent){extent.block, extent.offset + i, 1, 1, extent.is_private},
                     (uint8_t)bytes[i]);
}

static void format_into_memory(Machine *machine, const Instruction *instruction) {
    Piece piece;
    piece.length = 0;
    CValue pointer, room;
    if (!runtime_known(machine, instruction->b, &pointer) ||
        !runtime_known(machine, instruction->c, &room) ||
        !make_piece(machine, instruction, true, &piece))
        return;
    runtime_set(machine, piece.length);
    if ((int64_t)room <= 0)
        return;
    const size_t kept = least(piece.length, room - 1);
    piece.bytes[kept] = '\0';
    write_bytes(machine, pointer, piece.bytes, kept + 1);
}

static int scan_text(const char *input, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int count = vsscanf(input, format, arguments);
    va_end(arguments);
    return count;
}

// Only the variables that have no value are marked: one that has keeps it, as in C.
static void mark_as_lacking_input(Machine *machine, CValue pointer, Scalar scalar) {
    ByteExtent extent;
    if (extent_find(machine, pointer, scalar_bytes(scalar), USE_WRITES, &extent) &&
        extent_read(machine, extent) == BLANK_UNSET)
        runtime_store(machine, pointer, scalar, BLANK_NO_INPUT);
}

// The format ends in `%n`, and has at most one conversion before that: of a `long long`, a
// `double`, or a bounded number of characters. Returns how many characters it took, or why none.
static int scan_piece(Machine *machine, const Instruction *instruction, const char *input) {
    const char letter = (char)instruction->c_detail.variant;
    const Scalar scalar = instruction->c_detail.scalar;
    const CValue pointer = runtime_operand(machine, instruction->a);
    union {
        long long integer;
        double number;
        char text[PIECE_BYTES];
    } read = {.text = ""};
    int taken = -1;
    const int count = letter ? scan_text(input, instruction->text, &read, &taken)
                             : scan_text(input, instruction->text, &taken);
    const CValue value = scalar_is_floating(scalar) ? scalar_from_double(scalar, read.number)
                                                    : scalar_extend(scalar, (uint64_t)read.integer);
    if (taken < 0 && letter && count == EOF)
        mark_as_lacking_input(machine, pointer, scalar);
    else if (taken >= 0 && (letter == 's' || letter == '[' || letter == 'c'))
        write_bytes(machine, pointer, read.text, strlen(read.text) + (letter != 'c'));
    else if (taken >= 0 && letter && runtime_accept_number(machine, value))
        runtime_store(machine, pointer, scalar, value);
    return taken >= 0 ? taken : count == EOF ? SCAN_END : SCAN_MISMATCH;
}

// A piece that fails has still taken the text that matched before its conversion, and the blanks
// that this skips.
static int taken_by_failure(const char *format, const char *input) {
    static const char BLANKS[] = " \t\n\v\f\r";
    const char *at = input;
    for (; *format != '%'; format++) {
        if (strchr(BLANKS, *format))
            at += strspn(at, BLANKS);
        else if (*at == *format)
            at++;
        else
            return (int)(at - input);
    }
    const char letter = format[1 + strspn(format + 1, "*0123456789")];
    return (int)(at - input) + (letter == 'c' || letter == '[' ? 0 : (int)strspn(at, BLANKS));
}

static void scan(Machine *machine, const Instruction *instruction) {
    Piece source;
    int taken = 0;
    if (instruction->b.kind == OPERAND_ABSENT) {
        const Word position = machine_read(machine, CELL_INPUT_POSITION);
        const char *input = runtime_layout(machine)->input + position;
        taken = scan_piece(machine, instruction, input);
        objects_set(machine, CELL_INPUT_POSITION,
                    position + (taken >= 0 ? taken : taken_by_failure(instruction->text, input)));
    } else if (read_string(machine, runtime_operand(machine, instruction->b), SIZE_MAX, true,
                           &source)) {
        taken = scan_piece(machine, instruction, source.bytes);
    }
    runtime_set(machine, (CValue)(int64_t)taken);
}

void text_execute(Machine *machine) {
    const Instruction *instruction = machine->thread.instruction;
    if (instruction->op == OP_C_PRINT)
        print(machine, instruction);
    else if (instruction->op == OP_C_FORMAT)
        format_into_memory(machine, instruction);
    else
        scan(machine, instruction);
}
