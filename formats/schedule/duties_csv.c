#include "formats/schedule/duties_csv.h"

#include "formats/text/time.h"

#include <stdlib.h>

enum { REPORT, RELEASE };

static double read_time(const Schedule *schedule, Slice text, DateOrder order) {
    Moment moment;
    Fault ignored;
    if (!text.size) return NAN;
    return time_text_read((Slice){0}, text, order, &moment, &ignored) &&
                   schedule_check_zone(schedule, moment, &ignored)
               ? moment.minutes
               : INFINITY;
}

DutyCells duty_cells_read(const Schedule *schedule, Slice number, Slice starts, Slice ends) {
    DutyCells cells = {.number = NAN};
    if (number.size && !parse_decimal(number, &cells.number)) cells.number = INFINITY;
    for (int side = REPORT; side <= RELEASE; side++) {
        cells.times[side][0] = read_time(schedule, side ? ends : starts, ORDER_DAY_FIRST);
        cells.times[side][1] = read_time(schedule, side ? ends : starts, ORDER_MONTH_FIRST);
    }
    return cells;
}

/* A spreadsheet may have written 03/01/2027. Its other reading is about a month or more away from
 * the pairing's legs, so the nearer one is put first. Returns whether the line has a time. */
static bool settle_dates(DutyCells *cells, double departs) {
    for (int side = REPORT; side <= RELEASE; side++) {
        double *readings = cells->times[side];
        if (fabs(readings[1] - departs) < fabs(readings[0] - departs)) readings[0] = readings[1];
    }
    return !isnan(cells->times[REPORT][0]) || !isnan(cells->times[RELEASE][0]);
}

static int compare_lines(const void *left, const void *right) {
    const DutyLine *a = left, *b = right;
    if (a->cells.number != b->cells.number) return a->cells.number < b->cells.number ? -1 : 1;
    if (isnan(a->departs) || isnan(b->departs)) return !!isnan(a->departs) - !!isnan(b->departs);
    return (a->departs > b->departs) - (a->departs < b->departs);
}

/* A duty's lines need not all repeat a time, but those that do must agree. */
static bool merge_time(double *known, double time) {
    if (isnan(*known)) *known = time;
    return isnan(time) || time == *known;
}

/* False if they make no sense. */
static bool gather_duties(const DutyLine *lines, size_t count, Buffer *room) {
    DutyTimes duty = {NAN, NAN, 0};
    double last_report = -INFINITY, last_departure = -INFINITY;
    for (const DutyLine *line = lines; line < lines + count; line++) {
        if (!merge_time(&duty.report, line->cells.times[REPORT][0]) ||
            !merge_time(&duty.release, line->cells.times[RELEASE][0]) ||
            line->departs < last_departure)
            return false;
        if (!isnan(line->departs)) last_departure = line->departs, duty.end++;
        if (line + 1 < lines + count && line[1].cells.number == line->cells.number) continue;
        if (!(last_report <= duty.report && duty.report <= duty.release && isfinite(duty.release)))
            return false;
        buffer_add(room, &duty, sizeof duty);
        last_report = duty.report;
        duty.report = duty.release = NAN;
    }
    return true;
}

bool given_take_duty_lines(GivenPairing *given, DutyLine *lines, size_t count, Buffer *room) {
    double departs = NAN;
    for (size_t i = 0; i < count; i++) departs = fmin(departs, lines[i].departs);
    bool has_times = false, has_numbers = true, is_sound = true;
    for (size_t i = 0; i < count; i++) {
        has_times |= settle_dates(&lines[i].cells, departs);
        has_numbers &= isfinite(lines[i].cells.number);
    }
    if (!has_times) return true;
    for (size_t i = 0; !has_numbers && i < count; i++)
        is_sound &= isfinite(lines[i].cells.number = lines[i].cells.times[REPORT][0]);
    if (is_sound) qsort(lines, count, sizeof *lines, compare_lines);
    buffer_clear(room);
    is_sound = is_sound && gather_duties(lines, count, room);
    if (room->failed) return false;
    given_set_duties(given, is_sound ? duties_in(room) : (DutyList){0});
    return true;
}
