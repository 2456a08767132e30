/* The reports and releases that a crew was told, from the lines of a plan's CSV. */
#ifndef FORMATS_SCHEDULE_DUTIES_CSV_H
#define FORMATS_SCHEDULE_DUTIES_CSV_H

#include "job/schedule/schedule.h"

/* What a line says of its duty. What it leaves empty is NAN, and what cannot be used INFINITY. */
typedef struct {
    double number;
    double times[2][2]; /* the report and the release, each read day first and month first */
} DutyCells;

DutyCells duty_cells_read(const Schedule *schedule, Slice number, Slice starts, Slice ends);

typedef struct {
    DutyCells cells;
    double departs; /* NAN on the line of a duty with no legs */
} DutyLine;

/* Gives the pairing the duties of its lines, in `room`, or else GIVEN_ODD_DUTIES, unless no line
 * has a time. It reorders the lines. False without memory. */
bool given_take_duty_lines(GivenPairing *given, DutyLine *lines, size_t count, Buffer *room);

#endif
