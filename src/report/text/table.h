// Aligned columns for a terminal. The widest columns wrap until the table fits.
#ifndef REPORT_TEXT_TABLE_H
#define REPORT_TEXT_TABLE_H

#include "base/vec.h"
#include "report/text/style.h"

typedef struct {
    const char *text; // printable
    Ink ink;
} TableLine;

typedef VEC(TableLine) TableCell;

typedef struct {
    TableCell *cells; // NULL for a rule
    const char *caption;
} TableRow;

// Start one as `Table table = {.arena = arena, .columns = 3}`.
typedef struct {
    Arena *arena;
    size_t columns;
    bool ruled;     // a bar between columns
    uint32_t rigid; // a bit for each column that never wraps
    VEC(TableRow) rows;
} Table;

void table_add_row(Table *table);

// A line across the table. The caption may be NULL.
void table_add_rule(Table *table, const char *caption);

// Adds a line of any text to a cell of the last row. NULL and "" add nothing.
void table_put(Table *table, size_t column, Ink ink, const char *text);

void table_write(const Table *table, Style style, Text *out);

#endif
