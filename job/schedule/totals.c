#include "job/schedule/totals.h"

#include "job/schedule/bases.h"
#include "util/json_writer.h"

#include <stdlib.h>

enum {
    PAIRINGS,
    DUTIES,
    CREW_DAYS,
    LAYOVERS,
    DEADHEADS,
    AIRCRAFT_CHANGES,
    FLYING,
    CREDIT,
    PAY,
    AWAY,
    FIGURES
};
const char *const figure_names[FIGURES + 1] = {
    "pairings", "duties", "crew_days", "layovers", "deadheads", "aircraft_changes",
    "flying",   "credit", "pay",       "away",     NULL};

enum { COST_PAIRINGS, COST_UNCOVERED, COST_STRANDED, COST_CHANGES, COST_LIMITS, COSTS };
const char *const cost_names[COSTS + 1] = {"pairings", "uncovered", "stranded",
                                           "changes",  "limits",    NULL};

/* From that day on, the base has one more or one fewer crew away. */
typedef struct {
    int32_t day, step;
} CrewStep;

typedef struct {
    long double figures[FIGURES];
    Buffer steps;
} BaseTally;

typedef struct {
    const Problem *problem;
    Timetable timetable;
    long double figures[FIGURES], costs[COSTS];
    BaseTally *bases;  /* with one more, for the pairings that start at no base */
    long double *sums; /* by limit */
    bool *is_flown;    /* by flight */
    bool *has_pairing; /* by crew */
    uint32_t uncovered;
    UsesRoom room;
    bool failed;
} Tally;

/* And what it uses of the base's limits. */
static void add_days(Tally *tally, uint32_t number, const PairingCost *price) {
    BaseTally *base = &tally->bases[number];
    /* Legs that are out of order can end before they begin. */
    int32_t days = price->last_day < price->first_day ? 0 : price->last_day - price->first_day + 1;
    CrewStep steps[] = {{price->first_day, 1}, {price->first_day + days, -1}};
    buffer_add(&base->steps, steps, sizeof steps);
    tally->figures[CREW_DAYS] += days;
    base->figures[CREW_DAYS] += days;
    if (number == tally->timetable.base_count) return;
    isud_uses uses = {0};
    tally->failed |= !pairing_uses(tally->problem->schedule, number, price, &tally->room, &uses);
    uses_add_up(uses, tally->sums);
}

static void add_pairing(Tally *tally, Pairing pairing) {
    const Timetable *timetable = &tally->timetable;
    Legs legs = pairing.legs;
    PairingCost price = pairing_cost(timetable, pairing);
    uint32_t number = pairing_base(timetable, legs);
    BaseTally *base = &tally->bases[number];
    double figures[FIGURES] = {[PAIRINGS] = 1,
                               [DUTIES] = price.duties,
                               [LAYOVERS] = price.duties - 1,
                               [DEADHEADS] = price.deadheads,
                               [AIRCRAFT_CHANGES] = price.aircraft_changes,
                               [FLYING] = price.flying,
                               [CREDIT] = price.credit,
                               [PAY] = price.pay,
                               [AWAY] = fmax(price.away, 0)};
    for (int k = 0; k < FIGURES; k++) {
        tally->figures[k] += figures[k];
        base->figures[k] += figures[k];
    }
    add_days(tally, number, &price);
    if (pairing.crew) tally->has_pairing[pairing.crew - timetable->crews] = true;
    tally->costs[COST_PAIRINGS] += price.cost;
    tally->costs[COST_STRANDED] += stranding_cost(tally->problem, pairing, price.cost);
    for (uint32_t k = 0; k < legs.count; k++)
        if (!leg_is_deadhead(legs.at[k])) tally->is_flown[leg_flight(legs.at[k])] = true;
}

static void add_sent_home(Tally *tally) {
    for (uint32_t k = 0; k < tally->timetable.crew_count; k++) {
        const Crew *crew = &tally->timetable.crews[k];
        if (tally->has_pairing[k] || !crew_has_only_reported(crew)) continue;
        PairingCost price = past_cost(&tally->timetable, crew);
        add_days(tally, crew->base, &price);
    }
}

/* As in a plan's objective, a hard limit that is broken has no price. */
static void add_prices(Tally *tally, double penalties) {
    const Problem *problem = tally->problem;
    tally->costs[COST_CHANGES] = penalties;
    for (uint32_t task = 0; task < tally->timetable.flight_count; task++) {
        TaskRule rule = task_rule(problem, task);
        if (tally->is_flown[task] || rule.is_optional) continue;
        tally->uncovered++;
        tally->costs[COST_UNCOVERED] += rule.uncovered_cost;
    }
    for (uint32_t limit = 0; limit < limit_count(problem); limit++) {
        double price = isud_limit_cost(limit_at(problem, limit), (double)tally->sums[limit]);
        if (!isinf(price)) tally->costs[COST_LIMITS] += price;
    }
}

static void write_numbers(Buffer *out, const char *const *names, const long double *values) {
    for (int k = 0; names[k]; k++) write_number_member(out, names[k], (double)values[k]);
}

static int compare_steps(const void *left, const void *right) {
    const CrewStep *a = left, *b = right;
    return (a->day > b->day) - (a->day < b->day);
}

static void write_crews(Buffer *out, Buffer *list) {
    CrewStep *steps = BUFFER_ITEMS(list, CrewStep);
    size_t count = BUFFER_COUNT(list, CrewStep);
    int32_t crews = 0, dates = 0;
    if (count) qsort(steps, count, sizeof *steps, compare_steps);
    write_json_member(out, "crews", slice_of("{"));
    for (size_t i = 0; i + 1 < count; i++) {
        crews += steps[i].step;
        for (int32_t day = steps[i].day; crews && day < steps[i + 1].day && dates < MOST_DATES;
             day++, dates++) {
            NumberText room;
            write_number_member(out, format_date(day, &room).data, crews);
        }
    }
    buffer_add_char(out, '}');
}

static void write_tally(Buffer *out, Tally *tally) {
    const Schedule *schedule = tally->problem->schedule;
    write_numbers(out, figure_names, tally->figures);
    write_number_member(out, "uncovered", tally->uncovered);
    write_json_member(out, "costs", slice_of("{"));
    write_numbers(out, cost_names, tally->costs);
    buffer_add_char(out, '}');
    write_json_member(out, "bases", slice_of("{"));
    for (uint32_t base = 0; base < schedule->bases.count; base++) {
        NumberText room;
        write_separator(out);
        write_string(out, schedule_base_id(schedule, base, &room));
        buffer_add_text(out, ":{");
        write_numbers(out, figure_names, tally->bases[base].figures);
        write_crews(out, &tally->bases[base].steps);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, '}');
}

void totals_write_members(Buffer *out, const Problem *problem, const Buffer *pairings,
                          double penalties) {
    Timetable timetable = schedule_timetable(problem->schedule);
    Tally tally = {problem,
                   timetable,
                   .bases = calloc(timetable.base_count + (size_t)1, sizeof *tally.bases),
                   .sums = calloc(limit_count(problem) + (size_t)1, sizeof *tally.sums),
                   .is_flown = calloc(timetable.flight_count + (size_t)1, sizeof *tally.is_flown),
                   .has_pairing = calloc(timetable.crew_count + (size_t)1, sizeof(bool))};
    tally.failed =
        pairings->failed || !tally.bases || !tally.sums || !tally.is_flown || !tally.has_pairing;
    if (!tally.failed) {
        for (size_t i = 0; i < BUFFER_COUNT(pairings, Pairing); i++)
            add_pairing(&tally, BUFFER_ITEMS(pairings, Pairing)[i]);
        add_sent_home(&tally);
        add_prices(&tally, penalties);
        write_tally(out, &tally);
    }
    out->failed |= tally.failed;
    for (uint32_t base = 0; tally.bases && base <= timetable.base_count; base++) {
        out->failed |= tally.bases[base].steps.failed;
        buffer_free(&tally.bases[base].steps);
    }
    uses_room_free(&tally.room);
    free(tally.bases);
    free(tally.sums);
    free(tally.is_flown);
    free(tally.has_pairing);
}

void totals_write_columns(Buffer *out, const Problem *problem, const Indices *columns,
                          double penalties) {
    Buffer pairings = {0};
    for (uint32_t i = 0; i < columns->count; i++)
        pairings_add(&pairings, schedule_pairing(problem->schedule, columns->items[i]));
    totals_write_members(out, problem, &pairings, penalties);
    buffer_free(&pairings);
}

static bool knows_baseline(const Problem *problem) {
    return problem->schedule->baseline_totals.size ||
           (problem_baseline(problem)->count && !names_count(&problem->dropped));
}

bool totals_write_baseline_members(Buffer *out, const Problem *problem) {
    const Buffer *noted = &problem->schedule->baseline_totals;
    if (!knows_baseline(problem)) return false;
    if (noted->size)
        buffer_add_slice(out, buffer_slice(noted));
    else
        totals_write_columns(out, problem, problem_baseline(problem), 0);
    return true;
}

void totals_write_baseline(Buffer *out, const Problem *problem) {
    write_json_member(out, "baseline_totals", slice_of(knows_baseline(problem) ? "{" : ""));
    if (!totals_write_baseline_members(out, problem)) return;
    write_number_member(out, "illegal", names_count(&problem->dropped));
    buffer_add_char(out, '}');
}

double totals_penalties(const Problem *problem, uint32_t pairings, uint32_t kept) {
    return (pairings - kept) * problem->change_penalty +
           (problem_baseline(problem)->count - kept) * problem->removal_penalty;
}

void totals_write_plan(Buffer *out, const Problem *problem, const Indices *columns) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < columns->count; i++)
        kept += indices_hold(problem_baseline(problem), columns->items[i]);
    write_json_member(out, "totals", slice_of("{"));
    totals_write_columns(out, problem, columns, totals_penalties(problem, columns->count, kept));
    buffer_add_char(out, '}');
    totals_write_baseline(out, problem);
}
