/* Plans: lists of column ids. A plan that is read is ascending and has no more columns on a task
 * than may be there, but it may leave tasks uncovered and break limits. */
#ifndef FORMATS_PLAN_PLAN_H
#define FORMATS_PLAN_PLAN_H

#include "formats/json/cursor.h"
#include "formats/reading.h"
#include "job/apply_edits.h"

/* A plan file, gzipped or not: ids separated by lines, spaces, commas or semicolons; CSV with a
 * header that names the id; a JSON list; a solution as the API returns it; or another solver's. */
bool plan_read(Slice bytes, const Reading *reading, Indices *plan);
/* The JSON list at the cursor. */
bool plan_read_list(JsonCursor *cursor, const Problem *problem, Indices *plan);
/* The same for a plan that is only compared with, whose columns may overlap. */
bool plan_read_baseline(JsonCursor *cursor, const Problem *problem, Indices *plan);
/* The same for the initial solution of the problem that edits have made. An id of a column that
 * they took away goes to its `dropped`, even if they add that id again. */
bool plan_read_edited(JsonCursor *cursor, const EditSet *edits, Problem *child);

/* A plan file: one id a line, or a JSON list if some id would not read back that way. */
void plan_write(Buffer *out, const Problem *problem, const uint32_t *columns, uint32_t count);

#endif
