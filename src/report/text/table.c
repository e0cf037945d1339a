#include "report/text/table.h"

#include "base/printable.h"

#include <limits.h>
#include <string.h>

enum { INDENT = 2, NARROWEST_WRAPPED_COLUMN = 12 };

typedef struct {
    const Table *table;
    Style style;
    size_t *widths;
    size_t gap;
    Text *out;
} TableLayout;

void table_add_row(Table *table) {
    const TableRow row = {.cells = ARENA_ARRAY(table->arena, TableCell, table->columns)};
    VEC_PUSH(table->arena, &table->rows, row);
}

void table_add_rule(Table *table, const char *caption) {
    const TableRow row = {.caption = caption ? printable(table->arena, caption) : NULL};
    VEC_PUSH(table->arena, &table->rows, row);
}

void table_put(Table *table, size_t column, Ink ink, const char *text) {
    if (text && *text)
        VEC_PUSH(table->arena, &VEC_LAST(&table->rows).cells[column],
                 (TableLine){printable(table->arena, text), ink});
}

// The width of the widest piece of a column, where its lines are cut at each of `separators`.
static size_t widest_piece(const Table *table, size_t column, const char *separators) {
    size_t widest = 0;
    for (size_t r = 0; r < table->rows.count; r++) {
        const TableCell *cells = table->rows.items[r].cells;
        for (size_t i = 0; cells && i < cells[column].count; i++) {
            for (const char *text = cells[column].items[i].text; *text;) {
                const size_t length = strcspn(text, separators);
                const size_t width = printable_width(string_copy(table->arena, text, length));
                widest = width > widest ? width : widest;
                text += length + strspn(text + length, separators);
            }
        }
    }
    return widest;
}

static size_t total_width(const TableLayout *layout) {
    size_t total = 0;
    for (size_t column = 0; column < layout->table->columns; column++)
        if (layout->widths[column])
            total += layout->widths[column] + (total ? layout->gap : 0);
    return total;
}

static bool is_rigid(const Table *table, size_t column) {
    return column < sizeof table->rigid * CHAR_BIT && table->rigid >> column & 1;
}

static size_t clamp(size_t value, size_t least, size_t greatest) {
    return value < least ? least : value > greatest ? greatest : value;
}

// Narrows the widest column that is above its floor, until the table fits or none is.
static void squeeze(TableLayout *layout, const size_t *floors, size_t room) {
    while (total_width(layout) > room) {
        size_t *widest = NULL;
        for (size_t column = 0; column < layout->table->columns; column++)
            if (!is_rigid(layout->table, column) && layout->widths[column] > floors[column] &&
                (!widest || layout->widths[column] > *widest))
                widest = &layout->widths[column];
        if (!widest)
            return;
        --*widest;
    }
}

// Words are broken only if the table cannot fit otherwise.
static void fit_columns(TableLayout *layout) {
    const Table *table = layout->table;
    const size_t room = style_width(layout->style) - INDENT;
    size_t *floors = ARENA_ARRAY(table->arena, size_t, table->columns);
    for (size_t column = 0; column < table->columns; column++) {
        layout->widths[column] = clamp(widest_piece(table, column, ""), 0, room);
        floors[column] =
            clamp(widest_piece(table, column, " "), NARROWEST_WRAPPED_COLUMN, room / 3);
    }
    squeeze(layout, floors, room);
    for (size_t column = 0; column < table->columns; column++)
        floors[column] = NARROWEST_WRAPPED_COLUMN;
    squeeze(layout, floors, room);
}

static TableCell wrap_cell(Arena *arena, TableCell cell, size_t width) {
    TableCell wrapped = {0};
    for (size_t i = 0; i < cell.count; i++) {
        const Strings lines = printable_wrap(arena, cell.items[i].text, width);
        for (size_t k = 0; k < lines.count; k++)
            VEC_PUSH(arena, &wrapped, (TableLine){lines.items[k], cell.items[i].ink});
    }
    return wrapped;
}

// Spaces are owed until something follows them, so that no line ends in any.
static void write_line(const TableLayout *layout, const TableCell *cells, size_t line) {
    size_t owed = INDENT;
    bool first = true;
    for (size_t column = 0; column < layout->table->columns; column++) {
        if (!layout->widths[column])
            continue;
        if (!first && layout->table->ruled) {
            text_printf(layout->out, "%*s", (int)owed + 1, "");
            style_add(layout->out, layout->style, INK_FAINT, "│");
            owed = 1;
        } else if (!first) {
            owed += layout->gap;
        }
        first = false;
        size_t used = 0;
        if (line < cells[column].count) {
            const TableLine content = cells[column].items[line];
            text_printf(layout->out, "%*s", (int)owed, "");
            style_add(layout->out, layout->style, content.ink, content.text);
            used = printable_width(content.text);
            owed = 0;
        }
        owed += used < layout->widths[column] ? layout->widths[column] - used : 0;
    }
    text_add_char(layout->out, '\n');
}

static void write_row(const TableLayout *layout, const TableCell *cells) {
    const Table *table = layout->table;
    TableCell *wrapped = ARENA_ARRAY(table->arena, TableCell, table->columns);
    size_t height = 0;
    for (size_t column = 0; column < table->columns; column++) {
        wrapped[column] = wrap_cell(table->arena, cells[column], layout->widths[column]);
        height = wrapped[column].count > height ? wrapped[column].count : height;
    }
    for (size_t line = 0; line < height; line++)
        write_line(layout, wrapped, line);
}

static void write_dashes(const TableLayout *layout, size_t count) {
    Text dashes = {.arena = layout->table->arena};
    while (count--)
        text_add(&dashes, "─");
    style_add(layout->out, layout->style, INK_FAINT, text_string(&dashes));
}

static void write_rule(const TableLayout *layout, const char *caption) {
    const size_t total = total_width(layout);
    size_t used = 0;
    text_printf(layout->out, "%*s", INDENT, "");
    if (caption) {
        const char *spaced = string_printf(layout->table->arena, " %s ", caption);
        write_dashes(layout, INDENT);
        style_add(layout->out, layout->style, INK_WARNING, spaced);
        used = INDENT + printable_width(spaced);
    }
    write_dashes(layout, used < total ? total - used : 1);
    text_add_char(layout->out, '\n');
}

void table_write(const Table *table, Style style, Text *out) {
    TableLayout layout = {table, style, ARENA_ARRAY(table->arena, size_t, table->columns),
                          table->ruled ? 3 : 2, out};
    fit_columns(&layout);
    for (size_t r = 0; r < table->rows.count; r++) {
        if (table->rows.items[r].cells)
            write_row(&layout, table->rows.items[r].cells);
        else
            write_rule(&layout, table->rows.items[r].caption);
    }
}
