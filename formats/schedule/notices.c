#include "formats/schedule/notices.h"

#include "formats/text/time.h"

#include <stdlib.h>

#define NO_MOMENT ((Moment){NAN, ZONE_NONE})

typedef struct {
    ToldFlight flight;
    bool deadhead;
    uint32_t from, to; /* NO_INDEX if unknown */
    Moment departs, arrives;
} ToldLeg;

typedef struct {
    Notices *notices;
    const Problem *problem;
    const Schedule *schedule;
    Timetable timetable;
    ItemIndex dropped; /* the baseline's pairings that the edits broke */
    Names flights;     /* see find_task */
    bool out_of_memory;

    /* Of one crew. */
    Notice notice;
    Buffer told; /* of ToldLeg */
    DutyList duties;
    bool has_new_legs;
} Comparison;

/* ---- The flights and pairings as they were ---- */

static Slice slice_in(const json_t *item, const char *key) {
    const json_t *value = json_object_get(item, key);
    return json_is_string(value) ? (Slice){json_string_value(value), json_string_length(value)}
                                 : slice_of("");
}

static Moment moment_in(const json_t *item, const char *key) {
    Moment moment;
    Fault ignored;
    return time_text_read((Slice){0}, slice_in(item, key), ORDER_UNKNOWN, &moment, &ignored)
               ? moment
               : NO_MOMENT;
}

static const json_t *find_item(const ItemIndex *index, Slice id) {
    return id.size ? json_array_get(index->items, names_find(&index->ids, id)) : NULL;
}

/* Of two with one id, the first is the older and stays. False without memory. */
static bool add_item(ItemIndex *index, json_t *item) {
    Slice id = slice_in(item, "id");
    if (!item || (!index->items && !(index->items = json_array()))) return false;
    return find_item(index, id) ||
           (!json_array_append(index->items, item) && names_add(&index->ids, id));
}

static void item_index_free(ItemIndex *index) {
    names_free(&index->ids);
    json_decref(index->items);
}

/* `items` are those of a JSON list. */
static bool index_items(ItemIndex *index, const Buffer *items) {
    Buffer text = {0};
    buffer_add_char(&text, '[');
    buffer_add_slice(&text, buffer_slice(items));
    buffer_add_char(&text, ']');
    json_t *list =
        text.failed ? NULL : json_loadb(text.data, text.size, JSON_DECODE_INT_AS_REAL, NULL);
    bool ok = list;
    for (size_t i = 0; ok && i < json_array_size(list); i++)
        ok = add_item(index, json_array_get(list, i));
    json_decref(list);
    buffer_free(&text);
    return ok;
}

NamedFlight told_flight(const Problem *problem, ToldFlight flight, FlightRoom *room) {
    if (!flight.item) return schedule_flight(problem, flight.task, room);
    const json_t *item = flight.item;
    return (NamedFlight){slice_in(item, "id"),       slice_in(item, "from"),
                         slice_in(item, "to"),       moment_in(item, "departs"),
                         moment_in(item, "arrives"), {.aircraft = slice_in(item, "aircraft")}};
}

/* NO_INDEX if it is cancelled. A stored job's own ids are not hashed, so this hashes a copy. */
static uint32_t find_task(Comparison *comparison, Slice id) {
    const Names *tasks = &comparison->problem->tasks;
    NumberText room;
    for (uint32_t k = names_count(&comparison->flights);
         k < names_count(tasks) && !comparison->out_of_memory; k++)
        comparison->out_of_memory = !names_add(&comparison->flights, names_get(tasks, k, &room));
    return names_find(&comparison->flights, id);
}

/* `task` is NO_INDEX if only the id is known. */
static void add_told_leg(Comparison *comparison, uint32_t task, Slice id, bool deadhead) {
    ItemIndex *former = &comparison->notices->former;
    ToldFlight flight = {task == NO_INDEX ? find_task(comparison, id) : task,
                         find_item(former, id)};
    if (flight.task == NO_INDEX && !flight.item) {
        json_t *bare = json_pack("{ss%}", "id", id.data, id.size);
        comparison->out_of_memory |= !add_item(former, bare);
        json_decref(bare);
        if (!(flight.item = find_item(former, id))) return;
    }
    FlightRoom room;
    NamedFlight named = told_flight(comparison->problem, flight, &room);
    const Names *airports = &comparison->schedule->airports;
    ToldLeg leg = {flight,
                   deadhead,
                   names_find(airports, named.from),
                   names_find(airports, named.to),
                   named.departs,
                   named.arrives};
    buffer_add(&comparison->told, &leg, sizeof leg);
}

/* A crew's orders stop at the first leg that it has lost. The dropped pairing has the others. */
static void list_orders(Comparison *comparison, uint32_t crew, uint32_t column, Slice id) {
    const Crews *crews = &comparison->schedule->crews;
    NumberText room;
    GivenPairing orders = {0};
    if (crew != NO_INDEX)
        orders = pairing_list_at(&crews->orders, crew, &room);
    else if (column < names_count(&comparison->problem->columns))
        orders.legs = schedule_legs(comparison->schedule, column);
    comparison->duties = orders.duties;
    buffer_clear(&comparison->told);
    for (const Leg *leg = orders.legs.at; leg && leg < orders.legs.at + orders.legs.count; leg++)
        add_told_leg(comparison, leg_flight(*leg),
                     names_get(&comparison->problem->tasks, leg_flight(*leg), &room),
                     leg_is_deadhead(*leg));
    if (crew != NO_INDEX && !(orders.marks & GIVEN_CUT)) return;
    const json_t *legs = json_object_get(find_item(&comparison->dropped, id), "legs");
    for (size_t k = orders.legs.count; k < json_array_size(legs); k++) {
        const json_t *leg = json_array_get(legs, k);
        add_told_leg(comparison, NO_INDEX, slice_in(leg, "id"),
                     json_is_true(json_object_get(leg, "deadhead")));
    }
    Slice lost = crew == NO_INDEX || legs ? (Slice){0} : crew_terms(crews, crew, &room).lost;
    if (lost.size) add_told_leg(comparison, NO_INDEX, lost, false);
}

/* ---- One crew ---- */

static uint32_t told_count(const Comparison *comparison) {
    return (uint32_t)BUFFER_COUNT(&comparison->told, ToldLeg);
}

/* NULL if it is not known. */
static const ToldLeg *told_at(const Comparison *comparison, uint32_t position) {
    return position < told_count(comparison) ? BUFFER_ITEMS(&comparison->told, ToldLeg) + position
                                             : NULL;
}

static void hasten(Comparison *comparison, Moment moment) {
    if (moment.minutes < comparison->notice.by.minutes) comparison->notice.by = moment;
}

static void add_news(Comparison *comparison, News news) {
    if (news.kind == NEWS_REPORT || news.kind == NEWS_RELEASE) {
        hasten(comparison, news.at);
        hasten(comparison, news.was);
    }
    buffer_add(&comparison->notices->news, &news, sizeof news);
}

static bool is_same_time(double a, double b) { return fabs(a - b) <= RULE_TOLERANCE; }

/* The leg with which that duty was to begin or end. */
static const ToldLeg *edge_of_duty(const Comparison *comparison, uint32_t index, bool is_report) {
    uint32_t first = index ? comparison->duties.at[index - 1].end : 0;
    uint32_t end = comparison->duties.at[index].end;
    return end > first ? told_at(comparison, is_report ? first : end - 1) : NULL;
}

static bool was_told(const Comparison *comparison, const News *news) {
    bool is_report = news->kind == NEWS_REPORT;
    for (uint32_t k = 0; k < comparison->duties.count; k++) {
        DutyTimes duty = comparison->duties.at[k];
        const ToldLeg *leg = edge_of_duty(comparison, k, is_report);
        if (is_same_time(is_report ? duty.report : duty.release, news->at.minutes) &&
            (!leg || (is_report ? leg->from : leg->to) == news->airport))
            return true;
    }
    return false;
}

/* Of a report or a release that is to come. */
static void compare_time(Comparison *comparison, News news) {
    if (was_told(comparison, &news)) return;
    news.was = NO_MOMENT;
    if (news.position <= comparison->duties.count) {
        DutyTimes told = comparison->duties.at[news.position - 1];
        double time = news.kind == NEWS_REPORT ? told.report : told.release;
        if (!is_same_time(time, news.at.minutes)) news.was = (Moment){time, news.at.zone};
    }
    add_news(comparison, news);
}

static const char *leg_change(const ToldLeg *told, const Flight *flight, bool deadhead) {
    if (!told) return "new";
    if (told->deadhead != deadhead) return deadhead ? "now deadhead" : "now flown";
    if (told->to != flight->to) return "diverted";
    return is_same_time(told->departs.minutes, flight->departs) &&
                   is_same_time(told->arrives.minutes, flight->arrives)
               ? NULL
               : "retimed";
}

static void compare_leg(Comparison *comparison, Legs legs, uint32_t position) {
    uint32_t task = leg_flight(legs.at[position]);
    const Flight *flight = &comparison->timetable.flights[task];
    const ToldLeg *told = NULL;
    for (uint32_t k = 0; !told && k < told_count(comparison); k++)
        if (told_at(comparison, k)->flight.task == task) told = told_at(comparison, k);
    bool deadhead = leg_is_deadhead(legs.at[position]);
    const char *change = leg_change(told, flight, deadhead);
    if (!change || flight->arrives < comparison->timetable.now) return;
    FlightRoom room;
    hasten(comparison, schedule_flight(comparison->problem, task, &room).departs);
    if (told) hasten(comparison, told->departs);
    add_news(comparison,
             (News){NEWS_LEG, position, .flight = {task, told ? told->flight.item : NULL}, deadhead,
                    change});
}

static Period times_of(const Comparison *comparison, Legs legs, const WholeDuty *duty) {
    return schedule_duty_times(comparison->schedule, legs, duty->first,
                               (DutyTimes){duty->starts, duty->ends, duty->end});
}

/* Returns the number of its duties. `last_report` gets the last one's. */
static uint32_t compare_pairing(Comparison *comparison, Pairing pairing, double *last_report) {
    const Timetable *timetable = &comparison->timetable;
    Legs legs = pairing.legs;
    /* A store of an earlier release has no times for a crew that has yet to leave. */
    bool knows_times = comparison->duties.count || comparison->has_new_legs;
    WholeDuty duty = {0};
    while (next_duty(timetable, pairing, &duty)) {
        Period times = times_of(comparison, legs, &duty);
        WholeDuty next = duty;
        bool rests = next_duty(timetable, pairing, &next);
        if (knows_times && !duty.has_reported)
            compare_time(comparison, (News){NEWS_REPORT, duty.number, duty.from, times.from,
                                            .rests_until = NO_MOMENT});
        for (uint32_t k = duty.first; k < duty.end; k++) compare_leg(comparison, legs, k);
        if (knows_times && duty.ends >= timetable->now - RULE_TOLERANCE)
            compare_time(
                comparison,
                (News){NEWS_RELEASE, duty.number, duty.to, times.until,
                       .rests_until = rests ? times_of(comparison, legs, &next).from : NO_MOMENT});
    }
    *last_report = duty.starts;
    return duty.number;
}

static Moment told_moment(const Comparison *comparison, const ToldLeg *beside, double time) {
    int32_t usual = BUFFER_ITEMS(&comparison->schedule->zones, FlightZones)->departs;
    return (Moment){time, beside && !isnan(beside->departs.minutes) ? beside->departs.zone : usual};
}

/* A crew that has no pairing left may have reported. Returns the number of its duties. */
static uint32_t send_home(Comparison *comparison, const Crew *crew) {
    if (!crew || !crew->duties.count) return 0;
    double release = crew->duties.at[crew->duties.count - 1].release;
    if (crew->state == CREW_ON_DUTY)
        add_news(comparison, (News){NEWS_RELEASE, crew->duties.count, comparison->notice.base,
                                    told_moment(comparison, told_at(comparison, 0), release),
                                    NO_MOMENT, .rests_until = NO_MOMENT});
    return crew->duties.count;
}

/* The first of the reports that no duty takes the place of. */
static void call_off_report(Comparison *comparison, uint32_t duties, double last_report) {
    for (uint32_t k = duties; k < comparison->duties.count; k++) {
        double report = comparison->duties.at[k].report;
        if (report <= comparison->timetable.now || is_same_time(report, last_report)) continue;
        const ToldLeg *leg = edge_of_duty(comparison, k, true);
        add_news(comparison,
                 (News){NEWS_REPORT, k + 1, leg ? leg->from : NO_INDEX, NO_MOMENT,
                        told_moment(comparison, leg, report), .rests_until = NO_MOMENT});
        return;
    }
}

static void list_lost_legs(Comparison *comparison, Legs legs) {
    for (uint32_t k = 0; k < told_count(comparison); k++) {
        const ToldLeg *told = told_at(comparison, k);
        bool stays = false;
        for (uint32_t i = 0; i < legs.count; i++)
            stays |= leg_flight(legs.at[i]) == told->flight.task;
        if (stays) continue;
        hasten(comparison, told->departs);
        add_news(comparison, (News){NEWS_LOST, k, .flight = told->flight, told->deadhead,
                                    told->flight.task == NO_INDEX ? "cancelled" : "dropped"});
    }
}

static uint32_t find_base(const Comparison *comparison, Pairing pairing) {
    const Timetable *timetable = &comparison->timetable;
    if (pairing.legs.count) return flight_at(timetable, pairing.legs, 0)->from;
    if (pairing.crew && pairing.crew->base < timetable->base_count)
        return timetable->bases[pairing.crew->base];
    return told_count(comparison) ? told_at(comparison, 0)->from : NO_INDEX;
}

static void compare_crew(Comparison *comparison, uint32_t column, uint32_t replaced) {
    const Schedule *schedule = comparison->schedule;
    const Buffer *news = &comparison->notices->news;
    Notice *notice = &comparison->notice;
    *notice = (Notice){NULL, column, replaced, .by = {INFINITY, ZONE_NONE},
                       (uint32_t)BUFFER_COUNT(news, News)};
    NumberText room;
    Slice id = notice_crew(comparison->problem, notice, &room);
    uint32_t own = column != NO_INDEX ? column : replaced;
    uint32_t crew = own < schedule->crew_of.count ? schedule->crew_of.items[own]
                                                  : names_find(&schedule->crews.orders.ids, id);
    Pairing pairing = {column == NO_INDEX ? (Legs){0} : schedule_legs(schedule, column),
                       crew_at(&schedule->crews, crew)};
    list_orders(comparison, crew, replaced, id);
    comparison->has_new_legs = column != replaced;
    notice->base = find_base(comparison, pairing);
    double last_report = NAN;
    uint32_t duties = column == NO_INDEX ? send_home(comparison, pairing.crew)
                                         : compare_pairing(comparison, pairing, &last_report);
    call_off_report(comparison, duties, last_report);
    list_lost_legs(comparison, pairing.legs);
    notice->end = (uint32_t)BUFFER_COUNT(news, News);
    if (notice->end == notice->first && column != NO_INDEX) return;
    notice->is_removed = crew_has_mark(&schedule->crews, crew, GIVEN_REMOVED);
    notice->change = notice->is_removed                         ? "removed"
                     : column == NO_INDEX                       ? "stood down"
                     : column == replaced                       ? "retimed"
                     : replaced == NO_INDEX && crew == NO_INDEX ? "called"
                                                                : "changed";
    if (notice->by.minutes < schedule->now.minutes || isinf(notice->by.minutes))
        notice->by = schedule->now;
    buffer_add(&comparison->notices->list, notice, sizeof *notice);
}

/* ---- All of them ---- */

Slice notice_crew(const Problem *problem, const Notice *notice, NumberText *room) {
    uint32_t columns = names_count(&problem->columns);
    if (notice->replaced == NO_INDEX) return (Slice){0};
    return notice->replaced < columns
               ? names_get(&problem->columns, notice->replaced, room)
               : names_get(&problem->dropped, notice->replaced - columns, room);
}

/* As in a Notice. */
static uint32_t find_replaced(const Problem *problem, uint32_t column) {
    if (indices_hold(&problem->baseline, column)) return column;
    NumberText room;
    Slice id = schedule_replaced(problem, column, &room);
    if (!id.data) return NO_INDEX;
    uint32_t own = names_find(&problem->columns, id);
    return indices_hold(&problem->baseline, own)
               ? own
               : names_count(&problem->columns) + names_find(&problem->dropped, id);
}

static int compare_notices(const void *left, const void *right) {
    const Notice *a = left, *b = right;
    if (a->by.minutes != b->by.minutes) return a->by.minutes < b->by.minutes ? -1 : 1;
    if (a->replaced != b->replaced) return a->replaced < b->replaced ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

bool schedule_has_notices(const Problem *problem) {
    const Schedule *schedule = problem->schedule;
    return (problem->baseline.count || names_count(&problem->dropped)) &&
           (isfinite(schedule->now.minutes) || schedule->cancelled.size || schedule->retimed.size);
}

bool notices_find(Notices *notices, const Problem *problem, const Indices *columns) {
    *notices = (Notices){0};
    if (!schedule_has_notices(problem)) return true;
    const Schedule *schedule = problem->schedule;
    Comparison comparison = {notices, problem, schedule, .timetable = schedule_timetable(schedule)};
    uint32_t own = names_count(&problem->columns), all = own + names_count(&problem->dropped);
    bool *is_replaced = calloc(all + (size_t)1, sizeof *is_replaced);
    bool ok = is_replaced && index_items(&comparison.dropped, &schedule->dropped) &&
              index_items(&notices->former, &schedule->retimed) &&
              index_items(&notices->former, &schedule->cancelled);
    for (uint32_t i = 0; ok && i < columns->count; i++) {
        uint32_t replaced = find_replaced(problem, columns->items[i]);
        if (replaced != NO_INDEX) is_replaced[replaced] = true;
        compare_crew(&comparison, columns->items[i], replaced);
        ok = !comparison.told.failed;
    }
    for (uint32_t k = 0; ok && k < all; k++) {
        if (is_replaced[k] || (k < own && !indices_hold(&problem->baseline, k))) continue;
        compare_crew(&comparison, NO_INDEX, k);
        ok = !comparison.told.failed;
    }
    if (notices->list.size)
        qsort(notices->list.data, BUFFER_COUNT(&notices->list, Notice), sizeof(Notice),
              compare_notices);
    free(is_replaced);
    item_index_free(&comparison.dropped);
    names_free(&comparison.flights);
    buffer_free(&comparison.told);
    return ok && !comparison.out_of_memory && !notices->list.failed && !notices->news.failed;
}

void notices_free(Notices *notices) {
    buffer_free(&notices->list);
    buffer_free(&notices->news);
    item_index_free(&notices->former);
}
