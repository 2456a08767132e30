#include "formats/schedule/pairings_csv.h"

#include "formats/csv/cells.h"
#include "formats/csv/fields.h"
#include "formats/schedule/duties_csv.h"
#include "formats/schedule/pairings_json.h"
#include "formats/text/truth.h"

#include <stdlib.h>

#define DEADHEAD_PREFIX "DH:"

enum { PAIRING, FLIGHT, REQUIRED, DEADHEAD = REQUIRED, STATUS, FIELDS };

static const CsvField fields[] = {
    {"pairing", "pairing pairingid pairingno pairingnumber trip tripid rotation id"},
    {"flight", "flight flightid legs flights tasks legid leg task flightnumber flightno"},
    {"deadhead", "deadhead dh dhd isdeadhead positioning"},
    {"status", "status"},
    {0}};

enum { DUTY, DUTY_STARTS, DUTY_ENDS, REPLACES, TOLD_FIELDS };

static const CsvField told_fields[] = {{"duty", "duty"},
                                       {"duty_starts", "dutystarts"},
                                       {"duty_ends", "dutyends"},
                                       {"replaces", "replaces"},
                                       {0}};

#define NO_LEG UINT32_MAX

typedef struct {
    uint32_t pairing, crew;
    Leg leg; /* NO_LEG for a duty that has none */
    DutyLine duty;
} GivenLine;

typedef struct {
    const Reading *reading;
    uint32_t cells[FIELDS], told_cells[TOLD_FIELDS];
    Names ids;
    Buffer lines;

    /* Of one pairing. */
    Indices legs;
    Buffer duty_lines, duties;
} PairingsReader;

/* Without the apostrophe that the writer gave it. */
static Slice unguarded(Slice cell) {
    Slice bare = slice_starts(cell, "'") ? (Slice){cell.data + 1, cell.size - 1} : (Slice){0};
    return csv_cell_needs_guard(bare) ? bare : cell;
}

static bool is_flight(const PairingsReader *reader, Slice id) {
    return names_find(&reader->reading->problem->tasks, id) != NO_INDEX;
}

static bool add_line(PairingsReader *reader, const GivenLine *line) {
    const Reading *reading = reader->reading;
    if (!check_cap(BUFFER_COUNT(&reader->lines, GivenLine) + 1, reading->caps->nonzeros, "legs",
                   reading->fault))
        return false;
    buffer_add(&reader->lines, line, sizeof *line);
    return !reader->lines.failed || fail_no_memory(reading->fault);
}

static bool add_leg(PairingsReader *reader, GivenLine line, Slice id, bool deadhead) {
    const Reading *reading = reader->reading;
    uint32_t flight;
    if (slice_starts(id, DEADHEAD_PREFIX) && !is_flight(reader, id)) {
        id = (Slice){id.data + strlen(DEADHEAD_PREFIX), id.size - strlen(DEADHEAD_PREFIX)};
        deadhead = true;
    }
    if (!find_flight(reading->problem, id, &flight, reading->fault)) return false;
    line.leg = leg_of(flight, deadhead);
    line.duty.departs = BUFFER_ITEMS(&reading->problem->schedule->flights, Flight)[flight].departs;
    return add_line(reader, &line);
}

static bool add_legs(PairingsReader *reader, GivenLine line, Slice cell, bool deadhead) {
    if (is_flight(reader, cell)) return add_leg(reader, line, cell, deadhead);
    for (size_t end = 0, start = 0; start < cell.size; start = ++end) {
        while (end < cell.size && !strchr(" \t\r\n,;|", cell.data[end])) end++;
        if (end > start &&
            !add_leg(reader, line, (Slice){cell.data + start, end - start}, deadhead))
            return false;
    }
    return true;
}

static GivenLine read_told(const PairingsReader *reader, const CsvTable *table, uint32_t pairing) {
    const Schedule *schedule = reader->reading->problem->schedule;
    Slice cells[TOLD_FIELDS];
    for (int field = 0; field < TOLD_FIELDS; field++)
        cells[field] = table_cell(table, reader->told_cells[field]);
    return (GivenLine){
        pairing,
        names_find(&schedule->crews.orders.ids, unguarded(cells[REPLACES])),
        NO_LEG,
        {duty_cells_read(schedule, cells[DUTY], cells[DUTY_STARTS], cells[DUTY_ENDS]), NAN}};
}

static bool read_line(PairingsReader *reader, const CsvTable *table) {
    const uint32_t *cells = reader->cells;
    Fault *fault = reader->reading->fault;
    Slice id = unguarded(table_cell(table, cells[PAIRING]));
    Slice legs = unguarded(table_raw_cell(table, cells[FLIGHT]));
    Slice mark = table_cell(table, cells[DEADHEAD]);
    Slice status = table_cell(table, cells[STATUS]);
    Truth deadhead = text_is(mark, "dh") || text_is(mark, "deadhead") ? TRUTH_YES : truth_of(mark);
    if (!legs.size && (!id.size || table_is_total(id))) return true;
    if (!id.size)
        return text_is(status, "uncovered") || text_is(status, "removed") ||
               fail(fault, FAULT_MISSING_MEMBER,
                    "the line of " QUOTED " names no pairing, and its status is not uncovered",
                    QUOTE(legs));
    if (!legs.size && !text_is(status, "no legs"))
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
    GivenLine line = read_told(reader, table, pairing);
    return legs.size ? add_legs(reader, line, legs, deadhead == TRUTH_YES)
                     : add_line(reader, &line);
}

static int compare_lines(const void *left, const void *right) {
    const GivenLine *a = left, *b = right;
    if (a->pairing != b->pairing) return a->pairing < b->pairing ? -1 : 1;
    if (a->leg != NO_LEG && b->leg != NO_LEG && a->duty.departs != b->duty.departs)
        return a->duty.departs < b->duty.departs ? -1 : 1;
    return (a->leg > b->leg) - (a->leg < b->leg);
}

static bool add_pairing(PairingsReader *reader, const GivenLine *lines, size_t count) {
    const Reading *reading = reader->reading;
    NumberText room;
    GivenPairing given = {names_get(&reader->ids, lines->pairing, &room), .marks = GIVEN_INITIAL,
                          NO_INDEX};
    if (lines->leg == NO_LEG)
        return fail(reading->fault, FAULT_MISSING_MEMBER, "pairing " QUOTED " has no flight",
                    QUOTE(given.id));
    reader->legs.count = 0;
    buffer_clear(&reader->duty_lines);
    for (const GivenLine *line = lines; line < lines + count; line++) {
        if (line->leg != NO_LEG && !indices_add(&reader->legs, line->leg))
            return fail_no_memory(reading->fault);
        if (given.crew == NO_INDEX) given.crew = line->crew;
        buffer_add(&reader->duty_lines, &line->duty, sizeof line->duty);
    }
    given.legs = (Legs){reader->legs.items, reader->legs.count};
    if (reader->duty_lines.failed ||
        !given_take_duty_lines(&given, BUFFER_ITEMS(&reader->duty_lines, DutyLine), count,
                               &reader->duties))
        return fail_no_memory(reading->fault);
    return pairing_list_add(&reading->problem->schedule->given, &given, reading->caps,
                            reading->fault);
}

/* The sheet may have been sorted in any way. */
static bool gather_pairings(PairingsReader *reader) {
    GivenLine *all = BUFFER_ITEMS(&reader->lines, GivenLine);
    size_t count = BUFFER_COUNT(&reader->lines, GivenLine);
    if (count) qsort(all, count, sizeof *all, compare_lines);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && all[end].pairing == all[first].pairing) end++;
        if (!add_pairing(reader, all + first, end - first)) return false;
    }
    return true;
}

/* A sheet from elsewhere may use these headers in its own way, and is not refused for that. */
static bool find_told_cells(CsvHeader header, uint32_t *cells, Fault *fault) {
    Fault own = {0};
    if (!csv_fields_open(&header, told_fields, 0, cells, &own))
        for (int field = 0; field < TOLD_FIELDS; field++) cells[field] = NO_CELL;
    header_free(&header);
    return own.code != FAULT_NO_MEMORY || fail_no_memory(fault);
}

bool pairings_csv_recognise(Slice text) {
    const CsvField telling[] = {
        fields[PAIRING],
        {"flight", "flight flightid legs flights legid leg flightnumber flightno"},
        {0}};
    return csv_fields_find(text, telling, &(CsvHeader){0}) == (1U << PAIRING | 1U << FLIGHT);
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
    bool ok = find_told_cells(header, reader.told_cells, fault) &&
              csv_fields_open(&header, fields, REQUIRED, reader.cells, fault);
    while (ok && table_next(&table)) ok = read_line(&reader, &table);
    if (fault->code) fault->line = text_line(text, table.row);
    ok = !fault->code && gather_pairings(&reader);
    table_close(&table);
    header_free(&header);
    names_free(&reader.ids);
    buffer_free(&reader.lines);
    indices_free(&reader.legs);
    buffer_free(&reader.duty_lines);
    buffer_free(&reader.duties);
    return ok;
}
