/* Reads a schedule's pairings from CSV, with a line for each leg. */
#ifndef FORMATS_SCHEDULE_PAIRINGS_CSV_H
#define FORMATS_SCHEDULE_PAIRINGS_CSV_H

#include "formats/reading.h"

/* Whether its header names pairings, and flights or legs. A pool's plan may do so too. */
bool pairings_csv_recognise(Slice text);
/* Into the schedule's `given`, as an initial solution. A cell may also list several legs. */
bool pairings_csv_read(Slice text, const Reading *reading);

#endif
