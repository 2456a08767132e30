#include "formats/schedule/pairings_csv.h"

#include "formats/csv/cells.h"
#include "formats/csv/fields.h"
#include "formats/schedule/pairings_json.h"
#include "formats/text/truth.h"
#include "pairing/check/check.h"

#include <stdlib.h>

#define DEADHEAD_PREFIX "DH:"

enum { PAIRING, FLIGHT, REQUIRED, DEADHEAD = REQUIRED, STATUS, FIELDS };

static const CsvField fields[] = {
    {"pairing", "pairing pairingid pairingno pairingnumber trip tripid rotation id"},
    {"flight", "flight flightid legs flights tasks legid leg task flightnumber flightno"},
    {"deadhead", "deadhead dh dhd isdeadhead positioning"},
    {"status", "status"},
    {0}};

typedef struct {
    uint32_t pairing;
    Leg leg;
    double departs;
} GivenLeg;

typedef struct {
    const Reading *reading;
    Names ids;
    Buffer legs;
} PairingsReader;

/* Without the apostrophe that the writer gave it. */
static Slice unguarded(Slice cell) {
    Slice bare = slice_starts(cell, "'") ? (Slice){cell.data + 1, cell.size - 1} : (Slice){0};
    return csv_cell_needs_guard(bare) ? bare : cell;
}

static bool is_flight(const PairingsReader *reader, Slice id) {
    return names_find(&reader->reading->problem->tasks, id) != NO_INDEX;
}

static bool add_leg(PairingsReader *reader, uint32_t pairing, Slice id, bool deadhead) {
    const Reading *reading = reader->reading;
    uint32_t flight;
    if (slice_starts(id, DEADHEAD_PREFIX) && !is_flight(reader, id)) {
        id = (Slice){id.data + strlen(DEADHEAD_PREFIX), id.size - strlen(DEADHEAD_PREFIX)};
        deadhead = true;
    }
    if (!find_flight(reading->problem, id, &flight, reading->fault) ||
        !check_cap(BUFFER_COUNT(&reader->legs, GivenLeg) + 1, reading->caps->nonzeros, "legs",
                   reading->fault))
        return false;
    GivenLeg leg = {pairing, leg_of(flight, deadhead),
                    BUFFER_ITEMS(&reading->problem->schedule->flights, Flight)[flight].departs};
    buffer_add(&reader->legs, &leg, sizeof leg);
    return !reader->legs.failed || fail_no_memory(reading->fault);
}

static bool add_legs(PairingsReader *reader, uint32_t pairing, Slice cell, bool deadhead) {
    if (is_flight(reader, cell)) return add_leg(reader, pairing, cell, deadhead);
    for (size_t end = 0, start = 0; start < cell.size; start = ++end) {
        while (end < cell.size && !strchr(" \t\r\n,;|", cell.data[end])) end++;
        if (end > start &&
            !add_leg(reader, pairing, (Slice){cell.data + start, end - start}, deadhead))
            return false;
    }
    return true;
}

static bool read_line(PairingsReader *reader, const CsvTable *table, const uint32_t *cells) {
    Fault *fault = reader->reading->fault;
    Slice id = unguarded(table_cell(table, cells[PAIRING]));
    Slice legs = unguarded(table_raw_cell(table, cells[FLIGHT]));
    Slice mark = table_cell(table, cells[DEADHEAD]);
    Truth deadhead = text_is(mark, "dh") || text_is(mark, "deadhead") ? TRUTH_YES : truth_of(mark);
    if (!legs.size && (!id.size || table_is_total(id))) return true;
    if (!id.size)
        return text_is(table_cell(table, cells[STATUS]), "uncovered") ||
               fail(fault, FAULT_MISSING_MEMBER,
                    "the line of " QUOTED " names no pairing, and its status is not uncovered",
                    QUOTE(legs));
    if (!legs.size)
        return fail(fault, FAULT_MISSING_MEMBER, "this line of pairing " QUOTED " has no flight",
                    QUOTE(id));
    if (!truth_is_clear(deadhead))
        return fail(fault, FAULT_INVALID_VALUE, "deadhead must be yes or no, not " QUOTED,
                    QUOTE(mark));
    uint32_t pairing = names_find(&reader->ids, id);
    if (pairing == NO_INDEX) {
        pairing = names_count(&reader->ids);
        if (!add_id(&reader->ids, id, "pairing", fault)) return false;
    }
    return add_legs(reader, pairing, legs, deadhead == TRUTH_YES);
}

static int compare_legs(const void *left, const void *right) {
    const GivenLeg *a = left, *b = right;
    if (a->pairing != b->pairing) return a->pairing < b->pairing ? -1 : 1;
    return a->departs != b->departs ? (a->departs < b->departs ? -1 : 1)
                                    : (a->leg > b->leg) - (a->leg < b->leg);
}

/* The sheet may have been sorted in any way. */
static bool gather_pairings(PairingsReader *reader) {
    const Reading *reading = reader->reading;
    GivenLeg *all = BUFFER_ITEMS(&reader->legs, GivenLeg);
    size_t count = BUFFER_COUNT(&reader->legs, GivenLeg);
    Indices legs = {0};
    bool ok = true;
    if (count) qsort(all, count, sizeof *all, compare_legs);
    for (size_t i = 0; ok && i < count; i++) {
        NumberText room;
        ok = indices_add(&legs, all[i].leg) || fail_no_memory(reading->fault);
        if (!ok || (i + 1 < count && all[i + 1].pairing == all[i].pairing)) continue;
        GivenPairing given = {names_get(&reader->ids, all[i].pairing, &room),
                              {legs.items, legs.count},
                              GIVEN_INITIAL,
                              .crew = NO_INDEX};
        ok = pairing_list_add(&reading->problem->schedule->given, &given, reading->caps,
                              reading->fault);
        legs.count = 0;
    }
    indices_free(&legs);
    return ok;
}

bool pairings_csv_read(Slice text, const Reading *reading) {
    Fault *fault = reading->fault;
    CsvHeader header = {0};
    if (!csv_fields_find(text, fields, &header))
        return fail(fault, FAULT_MALFORMED_CSV,
                    "a schedule's plan must have the legs of its pairings: as JSON, or as CSV with "
                    "a header such as pairing,flight,deadhead");
    PairingsReader reader = {.reading = reading};
    CsvTable table = table_open(&header, fault);
    uint32_t cells[FIELDS];
    bool ok = csv_fields_open(&header, fields, REQUIRED, cells, fault);
    while (ok && table_next(&table)) ok = read_line(&reader, &table, cells);
    if (fault->code) fault->line = text_line(text, table.row);
    ok = !fault->code && gather_pairings(&reader);
    table_close(&table);
    header_free(&header);
    names_free(&reader.ids);
    buffer_free(&reader.legs);
    return ok;
}

static void write_text(Buffer *out, Slice text) {
    csv_write_cell(out, text);
    buffer_add_char(out, ',');
}

/* Nothing unless it is finite. */
static void write_amount(Buffer *out, double value) {
    NumberText room;
    if (isfinite(value)) buffer_add_slice(out, format_decimal(value, &room));
    buffer_add_char(out, ',');
}

static void write_time(Buffer *out, Moment moment) {
    NumberText room;
    buffer_add_slice(out, format_moment(moment, &room));
    buffer_add_char(out, ',');
}

static void write_flight(Buffer *out, const Problem *problem, Leg leg) {
    FlightRoom room;
    NamedFlight flight = schedule_flight(problem, leg_flight(leg), &room);
    write_text(out, flight.id);
    buffer_add_text(out, leg_is_deadhead(leg) ? "yes," : "no,");
    write_text(out, flight.from);
    write_text(out, flight.to);
    write_time(out, flight.departs);
    write_time(out, flight.arrives);
}

static void end_line(Buffer *out, const Problem *problem, Leg leg) {
    FlightRoom room;
    csv_write_cell(out, schedule_flight(problem, leg_flight(leg), &room).terms.aircraft);
    buffer_add_text(out, "\r\n");
}

/* A duty's figures are on its first line only, and a pairing's on the pairing's first, so that a
 * spreadsheet can add them up. */
static void write_figures(Buffer *out, const Timetable *timetable, Pairing pairing,
                          const WholeDuty *duty, uint32_t position) {
    Legs legs = pairing.legs;
    bool is_first = position == duty->first;
    write_amount(out, is_first ? NAN : gap_before(timetable, legs, position));
    write_amount(out, is_first && duty->number > 1 ? duty->rest : NAN);
    write_amount(out, is_first ? duty->ends - duty->starts : NAN);
    write_amount(out, is_first ? duty->flying : NAN);
    write_amount(out, is_first ? duty->fdp : NAN);
    write_amount(out, is_first ? duty_max_fdp(timetable, legs, duty) : NAN);
    write_amount(out, position ? NAN : pairing_cost(timetable, pairing).away);
}

static void write_pairing(Buffer *out, const Problem *problem, uint32_t column) {
    const Schedule *schedule = problem->schedule;
    Timetable timetable = schedule_timetable(schedule);
    Pairing pairing = schedule_pairing(schedule, column);
    Legs legs = pairing.legs;
    WholeDuty duty = {0};
    for (uint32_t k = 0; k < legs.count; k++) {
        NumberText room;
        while (k == duty.end) next_duty(&timetable, pairing, &duty);
        Period times = schedule_duty_times(schedule, legs, duty.first,
                                           (DutyTimes){duty.starts, duty.ends, duty.end});
        write_text(out, names_get(&problem->columns, column, &room));
        write_text(out,
                   names_get(&schedule->airports, flight_at(&timetable, legs, 0)->from, &room));
        write_amount(out, duty.number);
        write_flight(out, problem, legs.at[k]);
        write_time(out, times.from);
        write_time(out, times.until);
        write_amount(out, k ? NAN : pairing_cost(&timetable, pairing).credit);
        write_amount(out, k ? NAN : isud_column_cost(problem->model, column));
        buffer_add_text(out, pairing_is_stranded(schedule, pairing) ? "stranded," : "covered,");
        write_figures(out, &timetable, pairing, &duty, k);
        end_line(out, problem, legs.at[k]);
    }
}

void pairings_csv_write(Buffer *out, const Problem *problem, const Solution *solution) {
    buffer_add_text(out,
                    "pairing,base,duty,flight,deadhead,from,to,departs,arrives,duty_starts,"
                    "duty_ends,credit,cost,status,connection,rest,duty_length,flying,fdp,max_fdp,"
                    "away,aircraft\r\n");
    for (uint32_t i = 0; i < solution->columns.count; i++)
        write_pairing(out, problem, solution->columns.items[i]);
    for (uint32_t i = 0; i < solution->uncovered.count; i++) {
        buffer_add_text(out, ",,,");
        write_flight(out, problem, leg_of(solution->uncovered.items[i], false));
        buffer_add_text(out, ",,,,uncovered,,,,,,,,");
        end_line(out, problem, leg_of(solution->uncovered.items[i], false));
    }
}
