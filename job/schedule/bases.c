#include "job/schedule/bases.h"

#include "util/json_writer.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

void base_free(Base *base) {
    buffer_free(&base->dates);
    buffer_free(&base->baseline);
    buffer_free(&base->limited);
}

uint32_t schedule_find_base(const Schedule *schedule, Slice airport) {
    uint32_t number = names_find(&schedule->airports, airport);
    for (uint32_t base = 0; base < schedule->bases.count; base++)
        if (schedule->bases.items[base] == number) return base;
    return NO_INDEX;
}

bool schedule_add_base(Problem *problem, Slice airport, const Base *members, Fault *fault) {
    Schedule *schedule = problem->schedule;
    uint32_t number;
    if (!check_cap(schedule->bases.count + 1, MOST_BASES, "bases", fault) ||
        !schedule_find_airport(schedule, airport, &number, fault))
        return false;
    if (!buffer_reserve(&schedule->base_rules, sizeof(Base)) ||
        !indices_add(&schedule->bases, number))
        return fail_no_memory(fault);
    Base base = *members;
    base.dates = base.baseline = base.limited = (Buffer){0};
    base.credit_limit = names_find(&problem->limit_ids, airport);
    if (members->dates.size) buffer_add_slice(&base.dates, buffer_slice(&members->dates));
    if (members->baseline.size) buffer_add_slice(&base.baseline, buffer_slice(&members->baseline));
    buffer_add(&schedule->base_rules, &base, sizeof base);
    return (!base.dates.failed && !base.baseline.failed) || fail_no_memory(fault);
}

void schedule_clear_bases(Problem *problem) {
    Schedule *schedule = problem->schedule;
    while (schedule->bases.count) base_free(schedule_base(schedule, --schedule->bases.count));
    buffer_clear(&schedule->base_rules);
    names_free(&problem->limit_ids);
    buffer_clear(&problem->limits);
}

/* ---- Days ---- */

/* The position of the first that is not before `day`. */
static uint32_t find_day(const Buffer *days, int32_t day) {
    uint32_t low = 0, high = day_count(days);
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (day_at(days, middle)->day < day)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static double crews_on(const Buffer *days, int32_t day, double otherwise) {
    uint32_t k = find_day(days, day);
    return k < day_count(days) && day_at(days, k)->day == day ? day_at(days, k)->crews : otherwise;
}

typedef struct {
    double from, until;
} Span;

static int compare_spans(const void *left, const void *right) {
    const Span *a = left, *b = right;
    return (a->from > b->from) - (a->from < b->from);
}

/* The times at which a crew can be away, in order. A legal pairing crosses no gap between them,
 * since each is longer than a rest or a duty can be. */
static bool find_spans(const Schedule *schedule, Buffer *out) {
    Timetable timetable = schedule_timetable(schedule);
    const PairingRules *rules = timetable.rules;
    double bridge = fmin(rules->own.max_away, fmax(rules->max_rest, rules->own.max_duty)) + 1;
    for (uint32_t k = 0; k < timetable.flight_count; k++) {
        const Flight *flight = &timetable.flights[k];
        Span span = {flight->departs - rules->briefing, flight->arrives + rules->debriefing};
        buffer_add(out, &span, sizeof span);
    }
    for (uint32_t k = 0; k < timetable.crew_count; k++) {
        DutyList past = timetable.crews[k].duties;
        if (past.count)
            buffer_add(out, &(Span){past.at->report, past.at[past.count - 1].release},
                       sizeof(Span));
    }
    if (out->failed || !out->size) return !out->failed;
    Span *spans = BUFFER_ITEMS(out, Span), *last = spans;
    size_t count = BUFFER_COUNT(out, Span);
    qsort(spans, count, sizeof *spans, compare_spans);
    for (size_t k = 1; k < count; k++) {
        if (spans[k].from > last->until + bridge) *++last = spans[k];
        last->until = fmax(last->until, spans[k].until);
    }
    out->size = (size_t)(last + 1 - spans) * sizeof *spans;
    return true;
}

/* The days that the spans touch on that clock, each with no crews. */
static bool list_days(const Buffer *spans, Clock clock, Buffer *days) {
    int32_t day = INT32_MIN;
    buffer_clear(days);
    for (size_t k = 0; k < BUFFER_COUNT(spans, Span); k++) {
        Span span = BUFFER_ITEMS(spans, Span)[k];
        int32_t first = clock_day(clock, span.from), last = clock_day_ending(clock, span.until);
        for (day = day > first ? day : first; day <= last; day++)
            buffer_add(days, &(DayCrews){day, 0}, sizeof(DayCrews));
    }
    return !days->failed;
}

static void add_crew(Buffer *days, const PairingCost *price) {
    uint32_t end = find_day(days, price->last_day + 1);
    for (uint32_t k = find_day(days, price->first_day); k < end; k++) day_at(days, k)->crews++;
}

static void count_crews(const Timetable *timetable, const Buffer *pairings, uint32_t airport,
                        Buffer *days) {
    for (size_t i = 0; i < BUFFER_COUNT(pairings, Pairing); i++) {
        Pairing pairing = BUFFER_ITEMS(pairings, Pairing)[i];
        if (flight_at(timetable, pairing.legs, 0)->from != airport) continue;
        PairingCost price = pairing_cost(timetable, pairing);
        add_crew(days, &price);
    }
}

bool bases_count_baseline(Schedule *schedule, const Schedule *flown, const Buffer *pairings) {
    if (!pairings->size) return !pairings->failed;
    Timetable timetable = schedule_timetable(flown);
    Buffer spans = {0}, days = {0};
    bool ok = !pairings->failed && find_spans(flown, &spans);
    for (uint32_t number = 0; ok && number < schedule->bases.count; number++) {
        Base *base = schedule_base(schedule, number);
        NumberText room;
        uint32_t airport = names_find(&flown->airports, schedule_base_id(schedule, number, &room));
        if (base->is_repaired || base->baseline.size || airport == NO_INDEX) continue;
        if (!(ok = list_days(&spans, timetable.airports[airport].clock, &days))) break;
        if (day_count(&days) > MOST_DATES) days.size = MOST_DATES * sizeof(DayCrews);
        count_crews(&timetable, pairings, airport, &days);
        for (uint32_t k = 0; k < day_count(&days); k++)
            if (day_at(&days, k)->crews)
                buffer_add(&base->baseline, day_at(&days, k), sizeof(DayCrews));
        ok = !base->baseline.failed;
    }
    buffer_free(&spans);
    buffer_free(&days);
    return ok;
}

void base_lose_crew(Base *base, int32_t first_day, int32_t last_day) {
    uint32_t end = find_day(&base->baseline, last_day + 1);
    for (uint32_t k = find_day(&base->baseline, first_day); k < end; k++)
        day_at(&base->baseline, k)->crews -= day_at(&base->baseline, k)->crews > 0;
}

/* ---- Their limits ---- */

/* Counts the base's crews on the days of their pasts, in place of any earlier count. */
static void count_pasts(const Schedule *schedule, uint32_t base, bool only_sent_home,
                        Buffer *days) {
    Timetable timetable = schedule_timetable(schedule);
    for (uint32_t k = 0; k < day_count(days); k++) day_at(days, k)->crews = 0;
    for (uint32_t number = 0; number < timetable.crew_count; number++) {
        const Crew *crew = &timetable.crews[number];
        if (crew->base != base ||
            (only_sent_home && !crew_has_mark(&schedule->crews, number, GIVEN_SENT_HOME)))
            continue;
        PairingCost price = past_cost(&timetable, crew);
        add_crew(days, &price);
    }
}

/* The baseline has no pairing for a crew that it has sent home, but it still has the crew. */
static double most_crews(const Base *base, DayCrews sent_home) {
    double most = crews_on(&base->dates, sent_home.day, base->crews);
    double planned = crews_on(&base->baseline, sent_home.day, 0) + sent_home.crews;
    return base->is_repaired ? fmin(most, planned + base->reserves) : most;
}

/* "YUL crews on 2027-03-01". An airport may have any name, so where that is too long or is taken,
 * a number stands in for the base's. */
static bool add_day_limit(Problem *problem, uint32_t number, DayCrews most, const Caps *caps,
                          Fault *fault) {
    const Schedule *schedule = problem->schedule;
    NumberText rooms[2];
    Slice name = schedule_base_id(schedule, number, &rooms[0]);
    const char *date = format_date(most.day, &rooms[1]).data;
    char id[2 * LONGEST_ID];
    snprintf(id, sizeof id, "%.*s crews on %s", (int)name.size, name.data, date);
    for (uint32_t other = number + 1;
         strlen(id) > LONGEST_ID || names_find(&schedule->airports, slice_of(id)) != NO_INDEX ||
         names_find(&problem->limit_ids, slice_of(id)) != NO_INDEX;
         other += MOST_BASES)
        snprintf(id, sizeof id, "crews of base %" PRIu32 " on %s", other, date);
    Base *base = schedule_base(schedule, number);
    buffer_add(&base->limited, &most, sizeof most);
    return (!base->limited.failed || fail_no_memory(fault)) &&
           check_cap(limit_count(problem) + 1, caps->limits,
                     "limits, with one for each base and day that has a limit on its crews",
                     fault) &&
           problem_add_limit(problem, slice_of(id),
                             (isud_limit){-INFINITY, most.crews, INFINITY, base->extra_crew_cost},
                             caps, fault);
}

/* What no plan can change may cost, but must not rule every plan out. So a hard limit leaves out
 * the days that are over, and allows the crews that are away already. */
static bool add_day_limits(Job *job, Problem *problem, uint32_t number, Buffer *days,
                           const Caps *caps, Fault *fault) {
    const Schedule *schedule = problem->schedule;
    Timetable timetable = schedule_timetable(schedule);
    Base *base = schedule_base(schedule, number);
    bool yields = isinf(base->extra_crew_cost) && isfinite(timetable.now);
    Buffer away = {0};
    buffer_add_slice(&away, buffer_slice(days));
    if (away.failed) return fail_no_memory(fault);
    if (yields) count_pasts(schedule, number, false, &away);
    count_pasts(schedule, number, true, days);
    Clock clock = timetable.airports[timetable.bases[number]].clock;
    base->first_limit = limit_count(problem);
    bool ok = true, has_warned = false;
    for (uint32_t k = yields ? find_day(days, clock_day(clock, timetable.now)) : 0;
         ok && k < day_count(days); k++) {
        double most = most_crews(base, *day_at(days, k));
        DayCrews limit = *day_at(&away, k);
        if (isinf(most)) continue;
        if (limit.crews <= most) {
            limit.crews = (uint32_t)most;
        } else if (!has_warned) {
            has_warned = true;
            NumberText rooms[2];
            Slice id = schedule_base_id(schedule, number, &rooms[0]);
            ok = job_warn(job, fault,
                          "base " QUOTED " cannot keep its limit of %.0f crews on %s, since those "
                          "away already are %" PRIu32 "; it gets no more on that day",
                          QUOTE(id), most, format_date(limit.day, &rooms[1]).data, limit.crews);
        }
        ok = ok && add_day_limit(problem, number, limit, caps, fault);
    }
    buffer_free(&away);
    return ok;
}

bool bases_add_day_limits(Job *job, Problem *problem, const Caps *caps, Fault *fault) {
    const Schedule *schedule = problem->schedule;
    Timetable timetable = schedule_timetable(schedule);
    Buffer spans = {0}, days = {0};
    bool ok = true;
    for (uint32_t number = 0; ok && number < timetable.base_count; number++) {
        const Base *base = schedule_base(schedule, number);
        Clock clock = timetable.airports[timetable.bases[number]].clock;
        if (!base->has_dates && isinf(base->crews) && isinf(base->reserves)) continue;
        ok = (((spans.size || find_spans(schedule, &spans)) && list_days(&spans, clock, &days)) ||
              fail_no_memory(fault)) &&
             add_day_limits(job, problem, number, &days, caps, fault);
    }
    buffer_free(&spans);
    buffer_free(&days);
    return ok;
}

bool schedule_is_day_limit(const Schedule *schedule, uint32_t limit) {
    for (uint32_t base = 0; base < schedule->bases.count; base++)
        if (schedule_base(schedule, base)->credit_limit == limit) return false;
    return true;
}

bool pairing_uses(const Schedule *schedule, uint32_t base, const PairingCost *price, UsesRoom *room,
                  isud_uses *uses) {
    const Base *own = schedule_base(schedule, base);
    uint32_t k = find_day(&own->limited, price->first_day), count = 0;
    uint32_t end = find_day(&own->limited, price->last_day + 1), most = end > k ? end - k + 1 : 1;
    if (!indices_reserve(&room->limits, most) ||
        !buffer_reserve(&room->weights, most * sizeof(double)))
        return false;
    uint32_t *limits = room->limits.items;
    double *weights = BUFFER_ITEMS(&room->weights, double);
    if (own->credit_limit != NO_INDEX) {
        limits[count] = own->credit_limit;
        weights[count++] = price->credit;
    }
    for (; k < end; k++) {
        limits[count] = own->first_limit + k;
        weights[count++] = 1;
    }
    *uses = (isud_uses){count, limits, weights};
    return true;
}

bool past_uses(const Schedule *schedule, const Crew *crew, UsesRoom *room, isud_uses *uses) {
    Timetable timetable = schedule_timetable(schedule);
    PairingCost price = past_cost(&timetable, crew);
    return pairing_uses(schedule, crew->base, &price, room, uses);
}

void uses_room_free(UsesRoom *room) {
    indices_free(&room->limits);
    buffer_free(&room->weights);
}

/* ---- As JSON ---- */

static void write_days(Buffer *out, const char *key, const Buffer *days) {
    NumberText room;
    write_json_member(out, key, slice_of("{"));
    for (uint32_t k = 0; k < day_count(days); k++)
        write_number_member(out, format_date(day_at(days, k)->day, &room).data,
                            day_at(days, k)->crews);
    buffer_add_char(out, '}');
}

void bases_write(Buffer *out, const Problem *problem) {
    const Schedule *schedule = problem->schedule;
    write_json_member(out, "bases", slice_of("["));
    for (uint32_t number = 0; number < schedule->bases.count; number++) {
        const Base *base = schedule_base(schedule, number);
        isud_limit credit =
            base->credit_limit == NO_INDEX ? NO_BOUNDS : *limit_at(problem, base->credit_limit);
        names_open_object(out, &schedule->airports, schedule->bases.items[number]);
        /* set_limits can leave a price without its side, which a base cannot have. */
        write_finite_member(out, "max_credit", credit.max);
        write_finite_member(out, "over_cost", isinf(credit.max) ? INFINITY : credit.over_cost);
        write_finite_member(out, "min_credit", credit.min);
        write_finite_member(out, "under_cost", isinf(credit.min) ? INFINITY : credit.under_cost);
        if (base->has_dates)
            write_days(out, "crews", &base->dates);
        else
            write_finite_member(out, "crews", base->crews);
        write_finite_member(out, "extra_crew_cost", base->extra_crew_cost);
        write_finite_member(out, "reserves", base->reserves);
        if (base->is_repaired && isfinite(base->reserves))
            write_days(out, "baseline_crews", &base->baseline);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}
