/* CSV problems: a line for each column with its tasks in one cell, or a line for each task of each
 * column. */
#ifndef FORMATS_CSV_H
#define FORMATS_CSV_H

#include "formats/reading.h"

/* How many of id, cost and tasks the best line near the start names. */
int csv_likeness(Slice text);
bool csv_read(Slice text, Reading *reading);

#endif
