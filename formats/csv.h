/* CSV problems: a line for each column with its tasks in one cell, or a line for each task of each
 * column. */
#ifndef FORMATS_CSV_H
#define FORMATS_CSV_H

#include "formats/cost_text.h"
#include "job/job.h"

/* How many of id, cost and tasks the best line near the start names. */
int csv_likeness(Slice text);
bool csv_read(Slice text, DecimalMark decimal, const Caps *caps, Problem *problem, Job *job,
              Fault *fault);

#endif
