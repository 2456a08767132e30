/* Walks the rows of a CSV file, whatever separates its cells, and picks out the cells that have a
 * role. libcsv would copy every cell, and cannot say where in the text a row was. */
#ifndef FORMATS_CSV_TABLE_H
#define FORMATS_CSV_TABLE_H

#include "util/fault.h"

enum { ROLE_ID, ROLE_COST, ROLE_TASKS, ROLE_COUNT };

#define NO_CELL SIZE_MAX

typedef struct {
    Slice line;       /* the header's text */
    const char *body; /* where the rows start */
    char separator;
    size_t width; /* the number of cells up to the last one that has a name */
    struct {
        size_t cell; /* or NO_CELL */
        Slice name;
        Slice rival; /* another name that would fit the role; empty if there is none */
        bool tied;   /* the rival fits as well */
    } roles[ROLE_COUNT];
    bool one_task; /* the tasks' name is in the singular */
} CsvHeader;

/* Looks near the start for the first line with the most roles, and returns how many it has. Only
 * `wanted` ones count, a bit for each. */
int header_find(Slice text, unsigned wanted, CsvHeader *header);

typedef struct {
    const CsvHeader *header;
    const char *at, *end;
    const char *row;         /* where the latest row starts: the place of a fault */
    Slice cells[ROLE_COUNT]; /* of that row; a quoted one keeps the blanks inside its quotes */
    Buffer unescaped[ROLE_COUNT];
    size_t rows, short_rows;
    Fault *fault; /* must start clear */
} CsvTable;

CsvTable table_open(Slice text, const CsvHeader *header, Fault *fault);
/* Moves to the next row that is not empty. False at the end, and on a fault. */
bool table_next(CsvTable *table);
void table_close(CsvTable *table);
/* Whether the cell is the label of a sum under the rows. */
bool table_is_total(Slice cell);

/* Takes the quoted cell that starts `rest` off it, and adds its text to `out`. False if the quote
 * is not closed. */
bool table_unquote(Slice *rest, Buffer *out);

#endif
