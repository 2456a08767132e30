#include "formats/schedule/plan_csv.h"

#include "formats/csv/cells.h"
#include "formats/schedule/notices.h"
#include "job/schedule/cause_text.h"

#include <stdlib.h>

#define HEADER                                                                                     \
    "pairing,base,duty,flight,deadhead,from,to,departs,arrives,duty_starts,duty_ends,credit,"      \
    "cost,status,connection,rest,duty_length,flying,fdp,max_fdp,away,aircraft,replaces,change,"    \
    "reason\r\n"

/* Of one pairing. */
typedef struct {
    Buffer *out;
    const Problem *problem;
    Timetable timetable;
    const Notices *notices;
    const Notice *notice; /* or NULL */
    uint32_t column;
    Pairing pairing;
    WholeDuty duty;
} Sheet;

static void write_text(Buffer *out, Slice text) {
    if (text.size) csv_write_cell(out, text);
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
    if (isfinite(moment.minutes)) buffer_add_slice(out, format_moment(moment, &room));
    buffer_add_char(out, ',');
}

static void write_flight(Buffer *out, const NamedFlight *flight, bool deadhead) {
    write_text(out, flight->id);
    buffer_add_text(out, !flight->id.size ? "," : deadhead ? "yes," : "no,");
    write_text(out, flight->from);
    write_text(out, flight->to);
    write_time(out, flight->departs);
    write_time(out, flight->arrives);
}

static Slice airport_name(const Problem *problem, uint32_t airport, NumberText *room) {
    return airport == NO_INDEX ? (Slice){0}
                               : names_get(&problem->schedule->airports, airport, room);
}

/* ---- Pairings ---- */

/* `position` is that of a leg, or the duty's end if it has none. */
static void write_change(const Sheet *sheet, uint32_t position) {
    const WholeDuty *duty = &sheet->duty;
    const char *separator = "";
    for (uint32_t k = sheet->notice ? sheet->notice->first : 0;
         sheet->notice && k < sheet->notice->end; k++) {
        const News *news = news_at(sheet->notices, k);
        const char *change = NULL;
        if (news->kind == NEWS_LEG && news->position == position && position < duty->end)
            change = news->change;
        if (news->kind == NEWS_REPORT && news->position == duty->number && position == duty->first)
            change = "new report";
        if (news->kind == NEWS_RELEASE && news->position == duty->number &&
            position + 1 >= duty->end)
            change = "new release";
        if (!change) continue;
        buffer_add_text(sheet->out, separator);
        buffer_add_text(sheet->out, change);
        separator = " + ";
    }
}

/* A duty's figures are on its first line only, and a pairing's on that of its first leg, so that a
 * spreadsheet can add them up. */
static void write_line(const Sheet *sheet, uint32_t position) {
    Buffer *out = sheet->out;
    const Problem *problem = sheet->problem;
    const Schedule *schedule = problem->schedule;
    const WholeDuty *duty = &sheet->duty;
    Legs legs = sheet->pairing.legs;
    bool is_leg = position < duty->end, is_first = position == duty->first;
    PairingCost price = {NAN, NAN, .away = NAN};
    if (is_leg && !position) {
        price = pairing_cost(&sheet->timetable, sheet->pairing);
        price.cost = isud_column_cost(problem->model, sheet->column);
    }
    FlightRoom room;
    NumberText id;
    NamedFlight flight = {.departs.minutes = NAN, .arrives.minutes = NAN};
    if (is_leg)
        flight = schedule_flight(problem, leg_flight(legs.at[position]), &room);
    else
        flight.from = flight.to = airport_name(problem, duty->from, &room.from);
    Period times = schedule_duty_times(schedule, legs, duty->first,
                                       (DutyTimes){duty->starts, duty->ends, duty->end});
    write_text(out, names_get(&problem->columns, sheet->column, &id));
    write_text(out, airport_name(problem, flight_at(&sheet->timetable, legs, 0)->from, &id));
    write_amount(out, duty->number);
    write_flight(out, &flight, is_leg && leg_is_deadhead(legs.at[position]));
    write_time(out, times.from);
    write_time(out, times.until);
    write_amount(out, price.credit);
    write_amount(out, price.cost);
    buffer_add_text(out, !is_leg                                         ? "no legs,"
                         : pairing_is_stranded(schedule, sheet->pairing) ? "stranded,"
                                                                         : "covered,");
    write_amount(out, is_first ? NAN : gap_before(&sheet->timetable, legs, position));
    write_amount(out, is_first && duty->number > 1 ? duty->rest : NAN);
    write_amount(out, is_first ? duty->ends - duty->starts : NAN);
    write_amount(out, is_first ? duty->flying : NAN);
    write_amount(out, is_first ? duty->fdp : NAN);
    write_amount(out, is_first ? duty_max_fdp(&sheet->timetable, legs, duty) : NAN);
    write_amount(out, price.away);
    write_text(out, flight.terms.aircraft);
    write_text(out, schedule_replaced(problem, sheet->column, &id));
    write_change(sheet, position);
    buffer_add_text(out, ",\r\n");
}

static void write_pairing(Sheet sheet) {
    sheet.pairing = schedule_pairing(sheet.problem->schedule, sheet.column);
    while (next_duty(&sheet.timetable, sheet.pairing, &sheet.duty)) {
        uint32_t position = sheet.duty.first;
        do write_line(&sheet, position);
        while (++position < sheet.duty.end);
    }
}

/* False without memory. */
static bool write_pairings(Buffer *out, const Problem *problem, const Indices *columns,
                           const Notices *notices) {
    const Notice *all = BUFFER_ITEMS(&notices->list, Notice);
    /* By column: its notice's place, plus 1. */
    uint32_t *places = calloc(names_count(&problem->columns) + (size_t)1, sizeof *places);
    if (!places) return false;
    for (uint32_t i = 0; i < BUFFER_COUNT(&notices->list, Notice); i++)
        if (all[i].column != NO_INDEX) places[all[i].column] = i + 1;
    for (uint32_t i = 0; i < columns->count; i++) {
        uint32_t column = columns->items[i];
        write_pairing((Sheet){out, problem, schedule_timetable(problem->schedule), notices,
                              places[column] ? &all[places[column] - 1] : NULL, .column = column});
    }
    free(places);
    return true;
}

/* ---- Lines without a pairing ---- */

typedef struct {
    Slice base, replaces;
    NamedFlight flight;
    bool deadhead;
    const char *status, *change, *reason;
} LooseLine;

static void write_loose_line(Buffer *out, const LooseLine *line) {
    buffer_add_char(out, ',');
    write_text(out, line->base);
    buffer_add_char(out, ',');
    write_flight(out, &line->flight, line->deadhead);
    buffer_add_text(out, ",,,,");
    buffer_add_text(out, line->status);
    buffer_add_text(out, ",,,,,,,,");
    write_text(out, line->flight.terms.aircraft);
    write_text(out, line->replaces);
    write_text(out, slice_of(line->change));
    if (*line->reason) csv_write_cell(out, slice_of(line->reason));
    buffer_add_text(out, "\r\n");
}

static void write_losses(Buffer *out, const Problem *problem, const Notices *notices,
                         const Notice *notice) {
    for (uint32_t k = notice->first; k < notice->end; k++) {
        const News *news = news_at(notices, k);
        FlightRoom room;
        NumberText rooms[2];
        if (news->kind != NEWS_LOST) continue;
        const char *fate = notice->is_removed           ? "the crew is removed"
                           : notice->column == NO_INDEX ? "the crew is stood down"
                                                        : "";
        write_loose_line(out, &(LooseLine){airport_name(problem, notice->base, &rooms[0]),
                                           notice_crew(problem, notice, &rooms[1]),
                                           told_flight(problem, news->flight, &room),
                                           news->deadhead, "removed", news->change, fate});
    }
}

/* False without memory. */
static bool write_uncovered(Buffer *out, const Problem *problem, const Solution *solution) {
    if (!solution->uncovered.count) return true;
    Cause *causes = find_causes(problem, solution);
    if (!causes) return false;
    for (uint32_t i = 0; i < solution->uncovered.count; i++) {
        uint32_t task = solution->uncovered.items[i];
        FlightRoom room;
        CauseText text = describe_cause(problem, task, &causes[task]);
        write_loose_line(out, &(LooseLine){.flight = schedule_flight(problem, task, &room),
                                           false,
                                           "uncovered",
                                           "",
                                           text.reason});
    }
    free(causes);
    return true;
}

void schedule_write_csv(Buffer *out, const Problem *problem, const Solution *solution) {
    Notices notices;
    buffer_add_text(out, HEADER);
    bool ok = notices_find(&notices, problem, &solution->columns) &&
              write_pairings(out, problem, &solution->columns, &notices);
    for (size_t i = 0; ok && i < BUFFER_COUNT(&notices.list, Notice); i++)
        write_losses(out, problem, &notices, BUFFER_ITEMS(&notices.list, Notice) + i);
    if (!ok || !write_uncovered(out, problem, solution)) out->failed = true;
    notices_free(&notices);
}
