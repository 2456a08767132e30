#include "daemon/store/schedule_codec.h"

#include "daemon/store/codec_values.h"
#include "daemon/store/crews_codec.h"
#include "daemon/store/settings_codec.h"
#include "job/schedule/bases.h"
#include "pairing/check/check.h"

static void put_pairing(Buffer *chunk, const Schedule *schedule, uint32_t column) {
    put_number(chunk, schedule->crew_of.items[column] + 1);
    put_legs(chunk, schedule_legs(schedule, column));
}

static void put_days(Buffer *chunk, const Buffer *days) {
    put_number(chunk, day_count(days));
    for (uint32_t k = 0; k < day_count(days); k++) {
        put_number(chunk, (uint32_t)day_at(days, k)->day);
        put_number(chunk, day_at(days, k)->crews);
    }
}

static void put_base_crews(Encoder *encoder, const Schedule *schedule, uint32_t number) {
    const Base *base = schedule_base(schedule, number);
    if (!base->has_dates && isinf(base->crews) && isinf(base->reserves) && !base->baseline.size)
        return;
    Buffer *chunk = chunk_for(encoder, 'Y');
    put_number(chunk, number);
    put_cost(chunk, base->crews);
    put_cost(chunk, base->extra_crew_cost);
    put_cost(chunk, base->reserves);
    put_number(chunk, base->has_dates);
    put_number(chunk, base->is_repaired);
    put_days(chunk, &base->dates);
    put_days(chunk, &base->baseline);
    put_days(chunk, &base->limited);
    put_number(chunk, base->first_limit);
}

void schedule_put_records(Encoder *encoder, const Problem *problem) {
    const Schedule *schedule = problem->schedule;
    FlightRoom room;
    Buffer *chunk = chunk_for(encoder, 'S');
    put_number(chunk, 0); /* the rules have records of their own */
    put_moment(chunk, schedule->now);
    put_number(chunk, schedule->generation);
    put_bytes(chunk, buffer_slice(&schedule->dropped));
    put_bytes(chunk, buffer_slice(&schedule->cancelled));
    put_bytes(chunk, buffer_slice(&schedule->retimed));
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++) {
        NamedFlight flight = schedule_flight(problem, task, &room);
        put_bytes(chunk = chunk_for(encoder, 'F'), flight.from);
        put_bytes(chunk, flight.to);
        put_moment(chunk, flight.departs);
        put_moment(chunk, flight.arrives);
    }
    settings_put_records(encoder, problem);
    for (uint32_t base = 0; base < schedule->bases.count; base++)
        put_bytes(chunk_for(encoder, 'E'), schedule_base_id(schedule, base, &room.from));
    for (uint32_t base = 0; base < schedule->bases.count; base++)
        put_base_crews(encoder, schedule, base);
    crews_put_records(encoder, problem);
    for (uint32_t column = 0; column < schedule->crew_of.count; column++)
        put_pairing(chunk_for(encoder, 'G'), schedule, column);
    if (schedule->baseline_totals.size)
        put_bytes(chunk_for(encoder, 'Q'), buffer_slice(&schedule->baseline_totals));
}

void pairings_encode(const Problem *problem, const Indices *columns, Buffer *out) {
    for (uint32_t i = 0; i < columns->count; i++) {
        NumberText room;
        if (problem->schedule->announced.data[columns->items[i]]) continue;
        put_bytes(out, names_get(&problem->columns, columns->items[i], &room));
        put_pairing(out, problem->schedule, columns->items[i]);
    }
}

static bool take_items(ChunkReader *source, Buffer *items) {
    Slice bytes = {0};
    if (!take_counted(source, &bytes)) return false;
    buffer_add_slice(items, bytes);
    return !items->failed || fail_no_memory(source->fault);
}

static bool take_schedule(ChunkReader *source, Problem *problem) {
    if (problem->schedule) return fail_damaged(source);
    if (!problem_make_schedule(problem, source->fault)) return false;
    Schedule *schedule = problem->schedule;
    return settings_take_numbered_rules(source, schedule) && take_moment(source, &schedule->now) &&
           take_number(source, &schedule->generation) && take_items(source, &schedule->dropped) &&
           take_items(source, &schedule->cancelled) && take_items(source, &schedule->retimed);
}

static bool take_flight(ChunkReader *source, Schedule *schedule) {
    NamedFlight flight = {.id = slice_of("")};
    return take_counted(source, &flight.from) && take_counted(source, &flight.to) &&
           take_moment(source, &flight.departs) && take_moment(source, &flight.arrives) &&
           schedule_add_times(schedule, &flight, source->fault);
}

static bool take_days(ChunkReader *source, Buffer *days) {
    uint32_t count, day, crews;
    if (!take_number(source, &count)) return false;
    if (days->size) return fail_damaged(source);
    for (uint32_t k = 0; k < count; k++) {
        if (!take_number(source, &day) || !take_number(source, &crews)) return false;
        if (k && (int32_t)day <= day_at(days, k - 1)->day) return fail_damaged(source);
        buffer_add(days, &(DayCrews){(int32_t)day, crews}, sizeof(DayCrews));
        if (days->failed) return fail_no_memory(source->fault);
    }
    return true;
}

static bool take_base_crews(ChunkReader *source, const Problem *problem) {
    uint32_t number, has_dates, is_repaired;
    if (!take_number(source, &number) || number >= problem->schedule->bases.count)
        return fail_damaged(source);
    Base *base = schedule_base(problem->schedule, number);
    if (!take_cost(source, &base->crews) || !take_cost(source, &base->extra_crew_cost) ||
        !take_cost(source, &base->reserves) || !take_number(source, &has_dates) ||
        !take_number(source, &is_repaired) || !take_days(source, &base->dates) ||
        !take_days(source, &base->baseline) || !take_days(source, &base->limited) ||
        !take_number(source, &base->first_limit))
        return false;
    base->has_dates = has_dates;
    base->is_repaired = is_repaired;
    return (uint64_t)base->first_limit + day_count(&base->limited) <= limit_count(problem) ||
           fail_damaged(source);
}

static bool take_pairing(ChunkReader *source, const Schedule *schedule, uint32_t *crew,
                         Indices *legs) {
    Timetable timetable = schedule_timetable(schedule);
    if (!take_number(source, crew) || !take_legs(source, schedule, legs)) return false;
    Legs own = {legs->items, legs->count};
    const Crew *known = crew_at(&schedule->crews, --*crew);
    return (own.count && pairing_base(&timetable, own) < timetable.base_count &&
            (!known || crew_has_flown(&timetable, known, own))) ||
           fail_damaged(source);
}

static bool take_schedule_record(ChunkReader *source, char letter, Decoder *decoder,
                                 Indices *legs) {
    Problem *problem = decoder->problem;
    Schedule *schedule = problem->schedule;
    Slice id = {0};
    uint32_t number;
    if (letter == 'S') return take_schedule(source, problem);
    if (!schedule) return fail_damaged(source);
    if (letter == 'Q') return take_items(source, &schedule->baseline_totals);
    if (letter >= 'a') return settings_take_record(source, letter, problem);
    if (letter == 'F') return take_flight(source, schedule);
    if (letter == 'E')
        return take_counted(source, &id) &&
               schedule_add_base(problem, id, &PLAIN_BASE, source->fault);
    if (letter == 'Y') return take_base_crews(source, problem);
    if (letter != 'G') return crews_take_records(source, letter, decoder);
    return (decoder->columns_taken++ < decoder->columns || fail_damaged(source)) &&
           take_pairing(source, schedule, &number, legs) &&
           schedule_add_column(problem, (Legs){legs->items, legs->count}, number, source->fault);
}

bool schedule_take_records(ChunkReader *source, char letter, Decoder *decoder) {
    Indices legs = {0};
    bool ok = true;
    while (ok && source->at < source->end)
        ok = take_schedule_record(source, letter, decoder, &legs);
    indices_free(&legs);
    /* Every schedule has a base, and its bases come after all that settling needs. */
    return ok && (letter != 'E' || schedule_settle(decoder->problem, source->fault));
}

static bool is_crew_or_fresh(const Schedule *schedule, uint32_t crew) {
    return crew == NO_INDEX || crew_at(&schedule->crews, crew);
}

bool schedule_is_whole(const Decoder *decoder) {
    const Schedule *schedule = decoder->problem->schedule;
    for (uint32_t column = 0; column < schedule->crew_of.count; column++)
        if (!is_crew_or_fresh(schedule, schedule->crew_of.items[column])) return false;
    return BUFFER_COUNT(&schedule->flights, Flight) == decoder->tasks;
}

bool decode_pairings(Problem *problem, Slice records, Fault *fault) {
    ChunkReader source = {records.data, records.data + records.size, fault};
    Indices legs = {0};
    bool ok = names_index(&problem->columns) || fail_no_memory(fault);
    for (Slice id = {0}; ok && source.at < source.end;) {
        uint32_t crew;
        if (!(ok = take_counted(&source, &id) &&
                   take_pairing(&source, problem->schedule, &crew, &legs) &&
                   (is_crew_or_fresh(problem->schedule, crew) || fail_damaged(&source))))
            break;
        uint32_t column = names_find(&problem->columns, id);
        if (column == NO_INDEX) {
            column = names_count(&problem->columns);
            ok = schedule_add_pairing(problem, id, (Legs){legs.items, legs.count}, crew, fault);
        }
        if (ok) schedule_announce(problem->schedule, &(Indices){&column, 1, 1});
    }
    indices_free(&legs);
    return ok;
}
