#include "daemon/store/crews_codec.h"

#include "daemon/store/codec_values.h"

void put_legs(Buffer *chunk, Legs legs) {
    put_number(chunk, legs.count);
    for (uint32_t k = 0; k < legs.count; k++) put_number(chunk, legs.at[k]);
}

bool take_legs(ChunkReader *source, const Schedule *schedule, Indices *legs) {
    uint32_t count;
    if (!take_number(source, &count)) return false;
    legs->count = 0;
    for (Leg leg; legs->count < count;) {
        if (!take_number(source, &leg) ||
            leg_flight(leg) >= BUFFER_COUNT(&schedule->flights, Flight))
            return fail_damaged(source);
        if (!indices_add(legs, leg)) return fail_no_memory(source->fault);
    }
    return true;
}

static void put_crew(Buffer *chunk, const Crews *crews, uint32_t crew) {
    NumberText rooms[2];
    GivenPairing orders = pairing_list_at(&crews->orders, crew, &rooms[0]);
    CrewTerms terms = crew_terms(crews, crew, &rooms[1]);
    put_bytes(chunk, orders.id);
    put_number(chunk, orders.marks);
    put_number(chunk, terms.base + 1);
    put_number(chunk, terms.most_flown + 1);
    put_bytes(chunk, terms.lost);
    put_legs(chunk, orders.legs);
    put_number(chunk, orders.duties.count);
    for (uint32_t k = 0; k < orders.duties.count; k++) {
        put_cost(chunk, orders.duties.at[k].report);
        put_cost(chunk, orders.duties.at[k].release);
        put_number(chunk, orders.duties.at[k].end);
    }
}

void crews_put_records(Encoder *encoder, const Problem *problem) {
    const Schedule *schedule = problem->schedule;
    for (uint32_t crew = 0; crew < crew_count(&schedule->crews); crew++)
        put_crew(chunk_for(encoder, 'J'), &schedule->crews, crew);
    if (isinf(schedule->change_until.minutes) && !schedule->moved.count &&
        problem->removal_penalty == 0)
        return;
    Buffer *chunk = chunk_for(encoder, 'X');
    put_moment(chunk, schedule->change_until);
    put_cost(chunk, problem->removal_penalty);
    put_set(chunk, schedule->moved.items, schedule->moved.count);
}

typedef struct {
    ChunkReader *source;
    Problem *problem;
    Indices legs;
    Buffer duties;
} CrewsReader;

static bool take_duties(CrewsReader *reader) {
    ChunkReader *source = reader->source;
    uint32_t count, end = 0;
    buffer_clear(&reader->duties);
    if (!take_number(source, &count)) return false;
    for (DutyTimes duty; count--; end = duty.end) {
        if (!take_cost(source, &duty.report) || !take_cost(source, &duty.release) ||
            !take_number(source, &duty.end) || duty.end < end ||
            !isfinite(duty.report + duty.release))
            return fail_damaged(source);
        buffer_add(&reader->duties, &duty, sizeof duty);
    }
    return !reader->duties.failed || fail_no_memory(source->fault);
}

static bool take_crew(CrewsReader *reader) {
    ChunkReader *source = reader->source;
    Schedule *schedule = reader->problem->schedule;
    GivenPairing orders = {.crew = NO_INDEX};
    CrewTerms terms = {0};
    if (!take_counted(source, &orders.id) || !take_number(source, &orders.marks) ||
        !take_number(source, &terms.base) || !take_number(source, &terms.most_flown) ||
        !take_counted(source, &terms.lost) || !take_legs(source, schedule, &reader->legs) ||
        !take_duties(reader))
        return false;
    if (terms.base-- > schedule->bases.count || schedule->crew_of.count)
        return fail_damaged(source);
    terms.most_flown--;
    orders.legs = (Legs){reader->legs.items, reader->legs.count};
    orders.duties = duties_in(&reader->duties);
    return crews_add(&schedule->crews, &orders, terms, &widest_caps, source->fault);
}

static bool settle(const CrewsReader *reader) {
    Timetable timetable = schedule_timetable(reader->problem->schedule);
    return (crews_settle(&reader->problem->schedule->crews, &timetable) &&
            names_index(&reader->problem->dropped)) ||
           fail_no_memory(reader->source->fault);
}

/* ---- Crews of the formats that had no orders ---- */

/* Its orders are its pairing in the baseline, or else in the initial solution. */
static bool take_early_crew(CrewsReader *reader, const uint32_t *in_baseline) {
    ChunkReader *source = reader->source;
    Schedule *schedule = reader->problem->schedule;
    Timetable timetable = schedule_timetable(schedule);
    uint32_t column, is_under_way, crew = crew_count(&schedule->crews);
    if (!take_number(source, &column) || !take_number(source, &is_under_way) ||
        column >= schedule->crew_of.count || crew >= schedule->crew_of.count)
        return fail_damaged(source);
    if (in_baseline[crew]) column = in_baseline[crew] - 1;
    NumberText room;
    Legs legs = schedule_legs(schedule, column);
    if (!list_duties(&timetable, (Pairing){legs, NULL}, &reader->duties))
        return fail_no_memory(source->fault);
    GivenPairing orders = {names_get(&reader->problem->columns, column, &room), legs,
                           (is_under_way ? GIVEN_UNDER_WAY : 0) |
                               (in_baseline[crew] ? 0 : GIVEN_NAMELESS),
                           NO_INDEX, duties_in(&reader->duties)};
    CrewTerms terms = {pairing_base(&timetable, legs), UINT32_MAX, {"", 0}};
    if (!crews_add(&schedule->crews, &orders, terms, &widest_caps, source->fault)) return false;
    schedule->crews.baseline.items[crew] = in_baseline[crew] - 1;
    return true;
}

/* Such a job's plans were made and priced as if only departures were facts. They keep their duties
 * and costs only if its crews do too. A repair of it works the facts out anew. */
static bool forget_reports(Schedule *schedule, ChunkReader *source) {
    Timetable timetable = schedule_timetable(schedule);
    for (uint32_t k = 0; k < timetable.crew_count; k++) {
        Crew *crew = BUFFER_ITEMS(&schedule->crews.facts, Crew) + k;
        if (!crew->flown.count) return fail_damaged(source);
        DutyTimes *duties = BUFFER_ITEMS(&schedule->crews.duties, DutyTimes);
        duties += crew->duties.at - duties;
        while (crew->duties.count > 1 && duties[crew->duties.count - 2].end == crew->flown.count)
            crew->duties.count--;
        duties[crew->duties.count - 1].release =
            flight_at(&timetable, crew->flown, crew->flown.count - 1)->arrives +
            timetable.rules->debriefing;
        crew->state =
            crew_has_mark(&schedule->crews, k, GIVEN_UNDER_WAY) ? CREW_ON_DUTY : CREW_FINISHED;
        crew->earliest_report = -INFINITY;
    }
    return true;
}

static bool take_early_crews(CrewsReader *reader) {
    const Problem *problem = reader->problem;
    const Indices *crew_of = &problem->schedule->crew_of;
    uint32_t *in_baseline = calloc(crew_of->count + (size_t)1, sizeof *in_baseline);
    bool ok = in_baseline || fail_no_memory(reader->source->fault);
    for (uint32_t i = 0; ok && i < problem->baseline.count; i++) {
        uint32_t column = problem->baseline.items[i];
        if (column < crew_of->count && crew_of->items[column] < crew_of->count)
            in_baseline[crew_of->items[column]] = column + 1;
    }
    while (ok && reader->source->at < reader->source->end)
        ok = take_early_crew(reader, in_baseline);
    free(in_baseline);
    return ok && settle(reader) && forget_reports(problem->schedule, reader->source);
}

bool crews_take_records(ChunkReader *source, char letter, Decoder *decoder) {
    Schedule *schedule = decoder->problem->schedule;
    if (letter == 'X')
        return take_moment(source, &schedule->change_until) &&
               take_cost(source, &decoder->problem->removal_penalty) &&
               take_set(source, decoder->tasks, &schedule->moved);
    CrewsReader reader = {source, .problem = decoder->problem};
    bool ok = letter == 'J' || take_early_crews(&reader);
    while (ok && source->at < source->end) ok = take_crew(&reader);
    ok = ok && (letter != 'J' || settle(&reader));
    indices_free(&reader.legs);
    buffer_free(&reader.duties);
    return ok;
}
