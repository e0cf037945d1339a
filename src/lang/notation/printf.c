// `printf` and `puts`, as `print`.
#include "lang/notation/meaning.h"
#include "lang/unicode.h"

#include <string.h>

typedef struct {
    Checker *checker;
    const Call *call;
    Call print;
    Text text;   // not yet added to `print`
    size_t next; // of the arguments of `call`
} PrintfCall;

static void flush_text(PrintfCall *format) {
    Checker *checker = format->checker;
    if (!format->text.length)
        return;
    Expr *string = expr_new(checker, EXPR_STRING, &type_void, format->call->node);
    string->text = text_string(&format->text);
    VEC_PUSH(checker->reader->scratch, &format->print.arguments, (Argument){string, false});
    format->text = (Text){.arena = checker->arena};
}

// Returns the error, or NULL.
static const char *convert(PrintfCall *format, char conversion) {
    if (format->next == format->call->arguments.count)
        return "there are fewer arguments than the format asks for";
    const Argument argument = format->call->arguments.items[format->next++];
    const Expr *expr = argument.expr;
    if (conversion == 's' && expr->kind == EXPR_STRING) {
        text_add(&format->text, expr->text);
    } else if (conversion == 'c' && expr->kind == EXPR_LITERAL && expr->value > 0 &&
               expr->value < 0x80) {
        text_add_char(&format->text, (char)expr->value);
    } else if (conversion && strchr("diu", conversion) && expr->kind != EXPR_STRING) {
        flush_text(format);
        VEC_PUSH(format->checker->reader->scratch, &format->print.arguments, argument);
    } else {
        return "a format can hold '%d' for a number, and '%s' or '%c' for fixed text";
    }
    return NULL;
}

static const char *read_format(PrintfCall *format, const char *at) {
    for (; *at; at++) {
        if (*at != '%' || *++at == '%') {
            text_add_char(&format->text, *at);
            continue;
        }
        const size_t padding = strspn(at, "-+ .0123456789");
        if (padding)
            reader_assume(format->checker->reader, format->call->node->location,
                          "widths in a format are ignored");
        at += padding + strspn(at + padding, "hlz");
        const char *error = convert(format, *at);
        if (error)
            return error;
    }
    return NULL;
}

const Expr *notation_check_printf(Checker *checker, const Call *call) {
    PrintfCall format = {checker,
                         call,
                         {.node = call->node, .name = call->name},
                         {.arena = checker->arena},
                         .next = 1};
    const Expr *first = call->arguments.count ? call->arguments.items[0].expr : NULL;
    const char *error = NULL;
    if (!first || first->kind != EXPR_STRING)
        error = "the first argument must be text in double quotes";
    else if (string_equals(unicode_squash(checker->reader->scratch, call->name), "puts"))
        text_printf(&format.text, "%s\n", first->text);
    else
        error = read_format(&format, first->text);
    if (!error && format.next < call->arguments.count)
        error = "there are more arguments than the format asks for";
    if (error) {
        check_error(checker, call->node, "in '%s', %s", call->name, error);
        return expr_invalid(checker, call->node);
    }
    flush_text(&format);
    reader_assume_spelling(checker->reader, call->node->location, call->name, "print");
    return check_builtin(checker, &format.print, "print");
}
