#include "job/schedule/source.h"

#include "job/kind.h"
#include "job/schedule/assignment.h"
#include "job/schedule/pricing.h"

#include <stdlib.h>

/* A good pairing costs about this multiple of what its flights' own minutes do. */
#define USUAL_OVERHEAD 1.1

typedef struct {
    PricingTerms terms;
    Indices fixed;
    Assignment assignment; /* `keep`'s own */
    bool *is_fixed;        /* by crew: it has one of the fixed columns */
    double *guesses;       /* by flight, and then by crew */
    Pricing *pricings[ISUD_MAX_THREADS];
} ScheduleSource;

/* Whether what has been flown and what is fixed exceed a hard max or max_changes. More legs only
 * add credit and days, so then no pairing can help. Running out of memory is left in the fault. */
static bool is_hopeless(const ScheduleSource *source, Fault *fault) {
    const Problem *problem = source->terms.problem;
    const Schedule *schedule = problem->schedule;
    long double *sums = calloc((size_t)limit_count(problem) + 1, sizeof *sums);
    bool ok = sums || fail_no_memory(fault), exceeds = false;
    UsesRoom room = {0};
    double changes = 0;
    for (uint32_t i = 0; ok && i < source->fixed.count; i++) {
        uses_add_up(isud_column_uses(problem->model, source->fixed.items[i]), sums);
        changes += !indices_hold(&problem->baseline, source->fixed.items[i]);
    }
    for (uint32_t k = 0; ok && k < source->terms.timetable.crew_count; k++) {
        const Crew *crew = &source->terms.timetable.crews[k];
        isud_uses uses;
        if (!crew->duties.count || source->is_fixed[k]) continue;
        if (!(ok = past_uses(schedule, crew, &room, &uses) || fail_no_memory(fault))) break;
        uses_add_up(uses, sums);
        changes += crew->flown.count && schedule->crews.baseline.items[k] == NO_INDEX;
    }
    for (uint32_t limit = 0; ok && limit < limit_count(problem); limit++)
        exceeds |= exceeds_hard_max(limit_at(problem, limit), (double)sums[limit]);
    free(sums);
    uses_room_free(&room);
    return exceeds || changes > problem->max_changes;
}

static isud_answer ask(void *context, JobRun *run, const isud_prices *prices, Fault *fault) {
    ScheduleSource *source = context;
    const Timetable *timetable = &source->terms.timetable;
    if (!prices) return ISUD_WAITING;
    Pricing **pricing = &source->pricings[prices->thread];
    if (!(*pricing || (*pricing = calloc(1, sizeof **pricing)) || fail_no_memory(fault)) ||
        !pricing_begin_round(*pricing, &source->terms, run, prices, fault))
        return ISUD_WAITING;
    for (uint32_t crew = 0; prices->round == 1 && crew < timetable->crew_count; crew++)
        if (!source->is_fixed[crew] && timetable->crews[crew].flown.count &&
            !offer_to_stay(*pricing, crew))
            return ISUD_WAITING;
    return prices->round == 1 && is_hopeless(source, fault) ? ISUD_LAST : offer_pairings(*pricing);
}

static bool keep(void *context, const Note *notes, size_t count, Indices *columns) {
    ScheduleSource *source = context;
    LegLists pairings = {0};
    Indices crews = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = leg_lists_add(&pairings, (Legs){notes[i].at, notes[i].count - 1}) &&
             indices_add(&crews, notes[i].at[notes[i].count - 1]);
    ok = ok && assignment_complete(&source->assignment, &pairings, &crews, columns);
    leg_lists_free(&pairings);
    indices_free(&crews);
    return ok;
}

static void find_limited_days(PricingTerms *terms) {
    const Schedule *schedule = terms->problem->schedule;
    int32_t first = INT32_MAX, last = INT32_MIN;
    for (uint32_t base = 0; base < schedule->bases.count; base++) {
        const Buffer *days = &schedule_base(schedule, base)->limited;
        if (!days->size) continue;
        if (day_at(days, 0)->day < first) first = day_at(days, 0)->day;
        if (day_at(days, day_count(days) - 1)->day > last)
            last = day_at(days, day_count(days) - 1)->day;
    }
    if (first <= last) {
        terms->first_day = first;
        terms->day_count = (uint32_t)(last - first) + 1;
    }
}

/* The end of change_until, and of the pairings that may change. A later flight is open only if it
 * had no crew before, either. */
static double find_horizon(const ScheduleSource *source) {
    const Schedule *schedule = source->terms.problem->schedule;
    double horizon = schedule->change_until.minutes;
    for (uint32_t crew = 0; crew < source->terms.timetable.crew_count; crew++) {
        NumberText room;
        DutyList told = pairing_list_at(&schedule->crews.orders, crew, &room).duties;
        if (told.count && !indices_hold(&source->fixed, schedule->crews.baseline.items[crew]))
            horizon = fmax(horizon, told.at[told.count - 1].release);
    }
    return horizon;
}

/* A few flights beyond the horizon would make every pass as long as the timetable. So the first
 * round asks for them at the highest duals, and those that it does not find are left to proofs. */
static void guess_costs(ScheduleSource *source) {
    const Timetable *timetable = &source->terms.timetable;
    const PairingRules *rules = timetable->rules;
    double horizon = find_horizon(source);
    double minute = rules->minute_cost + rules->away_cost;
    for (uint32_t k = 0; k < timetable->flight_count; k++) {
        const Flight *flight = &timetable->flights[k];
        source->terms.is_far[k] = flight->departs > horizon;
        source->guesses[k] = USUAL_OVERHEAD * minute * (flight->arrives - flight->departs);
        if (source->terms.is_far[k])
            source->guesses[k] = own_or(task_rule(source->terms.problem, k).uncovered_cost, 1e9);
    }
    for (uint32_t k = 0; k < timetable->crew_count; k++)
        source->guesses[timetable->flight_count + k] =
            past_cost(timetable, &timetable->crews[k]).cost;
}

static bool list_keys(PricingTerms *terms) {
    const Schedule *schedule = terms->problem->schedule;
    Indices room = {0};
    bool ok = true;
    for (uint32_t column = 0; ok && column < schedule->crew_of.count; column++) {
        uint32_t crew = schedule->crew_of.items[column];
        if (crew != NO_INDEX && terms->timetable.crews[crew].state == CREW_PLANNED) crew = NO_CREW;
        Slice key;
        ok = pairing_key(schedule_legs(schedule, column), crew, &room, &key) &&
             (names_find(&terms->keys, key) != NO_INDEX || names_add(&terms->keys, key));
    }
    indices_free(&room);
    return ok;
}

static bool prepare(ScheduleSource *source, Problem *problem) {
    PricingTerms *terms = &source->terms;
    *terms = (PricingTerms){problem, .timetable = schedule_timetable(problem->schedule)};
    size_t flights = terms->timetable.flight_count;
    terms->is_far = calloc(flights + 1, sizeof(bool));
    source->guesses = calloc(flights + terms->timetable.crew_count + 1, sizeof(double));
    if (!terms->is_far || !source->guesses || !problem_fixed_columns(problem, &source->fixed) ||
        !(source->is_fixed = problem_crews_of(problem, &source->fixed)) ||
        !assignment_init(&source->assignment, problem, &source->fixed))
        return false;
    find_limited_days(terms);
    guess_costs(source);
    return list_keys(terms);
}

ColumnSource schedule_source_new(Problem *problem) {
    ScheduleSource *source = calloc(1, sizeof *source);
    if (source && prepare(source, problem))
        return (ColumnSource){ask, source, keep, source->guesses};
    schedule_source_free(source);
    return (ColumnSource){0};
}

void schedule_source_free(void *context) {
    ScheduleSource *source = context;
    if (!source) return;
    for (size_t k = 0; k < ISUD_MAX_THREADS; k++) {
        if (source->pricings[k]) pricing_free(source->pricings[k]);
        free(source->pricings[k]);
    }
    assignment_free(&source->assignment);
    names_free(&source->terms.keys);
    indices_free(&source->fixed);
    free(source->terms.is_far);
    free(source->is_fixed);
    free(source->guesses);
    free(source);
}
