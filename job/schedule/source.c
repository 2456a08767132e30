#include "job/schedule/source.h"

#include "job/kind.h"
#include "job/schedule/assignment.h"
#include "job/schedule/bases.h"
#include "job/schedule/breach_text.h"
#include "pairing/generator.h"

#include <pthread.h>
#include <stdlib.h>

/* Between the checker's reduced cost and the generator's, for each unit of the terms' size. */
#define AGREEMENT 1e-7
/* The generator prices days by running sums, so the other days' prices add their rounding too. */
#define DAY_AGREEMENT 1e-14

/* A pairing takes about 200 bytes until the run ends. Past this many, the pool stays as it is. */
enum { MOST_PAIRINGS = 3000000 };

typedef struct {
    Problem *problem;
    Timetable timetable;
    Indices fixed;
    Assignment assignment; /* `keep`'s own */
    Generator *generator;  /* NULL until the first round */
    double horizon;        /* see find_horizon */
    bool *is_held;         /* by flight: some offer flies it */
    bool *is_fixed;        /* by crew: it has one of the fixed columns */

    /* Pairings' keys, in which a crew that is only planned is a fresh one. Those of the problem
     * come first, and then one for each offer. `keep` may read them at any time, so they change
     * only under the lock. */
    pthread_mutex_t lock;
    Names keys;
    uint32_t first_offer;
    Indices key, rows; /* scratch */
    UsesRoom uses;     /* likewise */

    /* Of this round. */
    JobRun *run;
    Fault *fault;
    double *flight_duals, *crew_duals, credit_prices[MOST_BASES];
    const double *limit_duals;
    double extra_cost;  /* of a pairing that is new to the plan */
    bool has_left_out;  /* a pairing that the solver could not take */
    double *day_prices; /* as in PairingPrices, from the first limited day to the last */
    double day_size;    /* their sum */
    int32_t first_day;
    uint32_t day_count;
} ScheduleSource;

static PairingReceipt note_key(ScheduleSource *source, Legs legs, uint32_t crew) {
    Slice key;
    if (!pairing_key(legs, crew, &source->key, &key)) return PAIRING_REFUSED;
    if (names_find(&source->keys, key) != NO_INDEX) return PAIRING_IS_KNOWN;
    pthread_mutex_lock(&source->lock);
    bool ok = names_add(&source->keys, key);
    pthread_mutex_unlock(&source->lock);
    return ok ? PAIRING_IS_NEW : PAIRING_REFUSED;
}

static bool offer(ScheduleSource *source, const FoundPairing *pairing, double cost,
                  const isud_uses *uses) {
    Indices *rows = &source->rows;
    Legs legs = pairing->legs;
    if (!indices_reserve(rows, legs.count + 1)) return fail_no_memory(source->fault);
    rows->count = 0;
    for (uint32_t k = 0; k < legs.count; k++)
        if (!leg_is_deadhead(legs.at[k]))
            source->is_held[rows->items[rows->count++] = leg_flight(legs.at[k])] = true;
    if (pairing->crew != NO_CREW)
        rows->items[rows->count++] = source->timetable.flight_count + pairing->crew;
    return job_run_offer_column(source->run, cost, rows, uses, source->fault);
}

static bool find_uses(ScheduleSource *source, uint32_t base, const PairingCost *price,
                      isud_uses *uses) {
    return pairing_uses(source->problem->schedule, base, price, &source->uses, uses) ||
           fail_no_memory(source->fault);
}

static Pairing with_crew(const ScheduleSource *source, const FoundPairing *pairing) {
    return (Pairing){pairing->legs, crew_at(&source->problem->schedule->crews, pairing->crew)};
}

/* It reads the limits' duals as the solver does, and not the prices that were made of them. */
static bool verify(const ScheduleSource *source, const FoundPairing *pairing, double cost,
                   const isud_uses *uses) {
    const Timetable *timetable = &source->timetable;
    Pairing own = with_crew(source, pairing);
    Legs legs = pairing->legs;
    if (check_pairing(timetable, own, NULL, NULL))
        return fail(source->fault, FAULT_INTERNAL, "a generated pairing %s",
                    describe_first_breach(source->problem, own).text);
    double reduced = cost + source->extra_cost, size = cost + fabs(source->extra_cost);
    for (uint32_t k = 0; k < uses->count; k++) {
        double term = uses->weights[k] * source->limit_duals[uses->limits[k]];
        reduced -= term;
        size += fabs(term);
    }
    if (pairing->crew != NO_CREW) {
        reduced -= source->crew_duals[pairing->crew];
        size += fabs(source->crew_duals[pairing->crew]);
    }
    if ((own.crew && !crew_has_flown(timetable, own.crew, legs)) ||
        pairing->base != pairing_base(timetable, legs) || !pairing_ends_at_start(timetable, legs))
        return fail(source->fault, FAULT_INTERNAL,
                    "a generated pairing does not fit its crew or its base");
    for (uint32_t k = pairing_past(own); k < legs.count; k++) {
        double dual =
            leg_is_deadhead(legs.at[k]) ? 0 : source->flight_duals[leg_flight(legs.at[k])];
        reduced -= dual;
        size += fabs(dual);
    }
    return fabs(reduced - pairing->reduced_cost) <=
               AGREEMENT * (1 + size) + DAY_AGREEMENT * source->day_size ||
           fail(source->fault, FAULT_INTERNAL,
                "a generated pairing has the reduced cost %.12g, but the generator says %.12g",
                reduced, pairing->reduced_cost);
}

static PairingReceipt take(void *context, const FoundPairing *pairing) {
    ScheduleSource *source = context;
    PairingCost price = pairing_cost(&source->timetable, with_crew(source, pairing));
    if (price.cost + source->problem->change_penalty > ISUD_MAX_COST) {
        source->has_left_out = true;
        return PAIRING_IS_KNOWN;
    }
    PairingReceipt receipt = note_key(source, pairing->legs, pairing->crew);
    if (receipt == PAIRING_REFUSED) fail_no_memory(source->fault);
    if (receipt != PAIRING_IS_NEW) return receipt;
    isud_uses uses;
    return find_uses(source, pairing->base, &price, &uses) &&
                   verify(source, pairing, price.cost, &uses) &&
                   offer(source, pairing, price.cost, &uses)
               ? receipt
               : PAIRING_REFUSED;
}

/* A crew that has left may always stay where it is: at its base, or stranded. */
static bool offer_to_stay(ScheduleSource *source, uint32_t number) {
    const Crew *crew = &source->timetable.crews[number];
    PairingCost price = past_cost(&source->timetable, crew);
    price.cost += stranding_cost(source->problem, (Pairing){crew->flown, crew}, price.cost);
    PairingReceipt receipt = note_key(source, crew->flown, number);
    if (receipt != PAIRING_IS_NEW)
        return receipt == PAIRING_IS_KNOWN || fail_no_memory(source->fault);
    isud_uses uses;
    return find_uses(source, crew->base, &price, &uses) &&
           offer(source, &(FoundPairing){crew->flown, crew->base, number, 0}, price.cost, &uses);
}

static bool begin(ScheduleSource *source) {
    const Timetable *timetable = &source->timetable;
    if (!(source->generator = generator_new(timetable))) return fail_no_memory(source->fault);
    for (uint32_t crew = 0; crew < timetable->crew_count; crew++)
        if (!source->is_fixed[crew] && timetable->crews[crew].flown.count &&
            !offer_to_stay(source, crew))
            return false;
    return true;
}

/* Whether what has been flown and what is fixed exceed a hard max or max_changes. More legs only
 * add credit and days, so then no pairing can help. Running out of memory is left in the fault. */
static bool is_hopeless(ScheduleSource *source) {
    const Problem *problem = source->problem;
    const Schedule *schedule = problem->schedule;
    long double *sums = calloc((size_t)limit_count(problem) + 1, sizeof *sums);
    bool ok = sums || fail_no_memory(source->fault), exceeds = false;
    double changes = 0;
    for (uint32_t i = 0; ok && i < source->fixed.count; i++) {
        uses_add_up(isud_column_uses(problem->model, source->fixed.items[i]), sums);
        changes += !indices_hold(&problem->baseline, source->fixed.items[i]);
    }
    for (uint32_t k = 0; ok && k < source->timetable.crew_count; k++) {
        const Crew *crew = &source->timetable.crews[k];
        isud_uses uses;
        if (!crew->duties.count || source->is_fixed[k]) continue;
        if (!(ok =
                  past_uses(schedule, crew, &source->uses, &uses) || fail_no_memory(source->fault)))
            break;
        uses_add_up(uses, sums);
        changes += crew->flown.count && schedule->crews.baseline.items[k] == NO_INDEX;
    }
    for (uint32_t limit = 0; ok && limit < limit_count(problem); limit++)
        exceeds |= exceeds_hard_max(limit_at(problem, limit), (double)sums[limit]);
    free(sums);
    return exceeds || changes > problem->max_changes;
}

static void set_base_prices(ScheduleSource *source, const double *duals) {
    const Schedule *schedule = source->problem->schedule;
    source->limit_duals = duals;
    source->day_size = 0;
    for (uint32_t number = 0; number < schedule->bases.count; number++) {
        const Base *base = schedule_base(schedule, number);
        double *days = source->day_prices + (size_t)number * source->day_count;
        if (base->credit_limit != NO_INDEX)
            source->credit_prices[number] = -duals[base->credit_limit];
        for (uint32_t k = 0; k < day_count(&base->limited); k++) {
            double price = -duals[base->first_limit + k];
            days[day_at(&base->limited, k)->day - source->first_day] = price;
            source->day_size += fabs(price);
        }
    }
}

static void set_duals(ScheduleSource *source, const isud_prices *prices) {
    const Timetable *timetable = &source->timetable;
    uint32_t flights = timetable->flight_count;
    for (uint32_t row = 0; row < flights + timetable->crew_count; row++)
        source->flight_duals[row] =
            prices->closed && prices->closed[row] ? NAN : prices->duals.tasks[row];
    source->extra_cost = source->problem->change_penalty;
    if (isfinite(source->problem->max_changes))
        source->extra_cost -= prices->duals.limits[limit_count(source->problem)];
    set_base_prices(source, prices->duals.limits);
}

/* A few such flights would make every pass as long as the timetable. The first round has asked for
 * them at their highest duals, and every proof still does. */
static void close_far_flights(ScheduleSource *source) {
    for (uint32_t task = 0; task < source->timetable.flight_count; task++)
        if (source->timetable.flights[task].departs > source->horizon && !source->is_held[task])
            source->flight_duals[task] = NAN;
}

static bool is_stopping(void *context) {
    return job_run_is_stopping(((ScheduleSource *)context)->run);
}

static isud_answer ask(void *context, JobRun *run, const isud_prices *prices, Fault *fault) {
    ScheduleSource *source = context;
    source->run = run;
    source->fault = fault;
    bool is_first = !source->generator;
    if (!prices || (is_first && !begin(source))) return ISUD_WAITING;
    if (is_first && is_hopeless(source)) return ISUD_LAST;
    if (names_count(&source->keys) - source->first_offer > MOST_PAIRINGS) return ISUD_ANSWERED;
    set_duals(source, prices);
    if (!is_first && !prices->wants_proof) close_far_flights(source);
    PairingPrices own = {.flights = source->flight_duals,
                         .crews = source->crew_duals,
                         .credit_prices = source->credit_prices,
                         .day_prices = source->day_prices,
                         .first_day = source->first_day,
                         .day_count = source->day_count,
                         .extra_cost = source->extra_cost,
                         .below = prices->below,
                         .wants_proof = prices->wants_proof,
                         .threads = prices->threads};
    source->has_left_out = false;
    GeneratorResult result =
        generate_pairings(source->generator, &own, &(PairingSink){take, is_stopping, source});
    if (result == GENERATOR_OUT_OF_MEMORY) fail_no_memory(fault);
    return result == GENERATED_ALL && !source->has_left_out ? ISUD_COMPLETE : ISUD_ANSWERED;
}

static bool keep(void *context, const Indices *offers, Indices *columns) {
    ScheduleSource *source = context;
    LegLists pairings = {0};
    Indices crews = {0};
    Buffer key = {0};
    bool ok = true;
    pthread_mutex_lock(&source->lock);
    for (uint32_t i = 0; ok && i < offers->count; i++) {
        NumberText room;
        buffer_clear(&key);
        buffer_add_slice(&key,
                         names_get(&source->keys, source->first_offer + offers->items[i], &room));
        Legs legs = {BUFFER_ITEMS(&key, Leg), (uint32_t)BUFFER_COUNT(&key, Leg) - 1};
        ok = !key.failed && leg_lists_add(&pairings, legs) &&
             indices_add(&crews, legs.at[legs.count]);
    }
    pthread_mutex_unlock(&source->lock);
    ok = ok && assignment_complete(&source->assignment, &pairings, &crews, columns);
    leg_lists_free(&pairings);
    indices_free(&crews);
    buffer_free(&key);
    return ok;
}

static bool prepare_days(ScheduleSource *source) {
    const Schedule *schedule = source->problem->schedule;
    int32_t first = INT32_MAX, last = INT32_MIN;
    for (uint32_t base = 0; base < schedule->bases.count; base++) {
        const Buffer *days = &schedule_base(schedule, base)->limited;
        if (!days->size) continue;
        if (day_at(days, 0)->day < first) first = day_at(days, 0)->day;
        if (day_at(days, day_count(days) - 1)->day > last)
            last = day_at(days, day_count(days) - 1)->day;
    }
    if (first <= last) {
        source->first_day = first;
        source->day_count = (uint32_t)(last - first) + 1;
    }
    source->day_prices =
        calloc((size_t)schedule->bases.count * source->day_count + 1, sizeof(double));
    return source->day_prices;
}

/* The end of change_until, and of the pairings that may change. A later flight is open only if it
 * had no crew before, either. */
static double find_horizon(const ScheduleSource *source) {
    const Schedule *schedule = source->problem->schedule;
    double horizon = schedule->change_until.minutes;
    for (uint32_t crew = 0; crew < source->timetable.crew_count; crew++) {
        NumberText room;
        DutyList told = pairing_list_at(&schedule->crews.orders, crew, &room).duties;
        if (told.count && !indices_hold(&source->fixed, schedule->crews.baseline.items[crew]))
            horizon = fmax(horizon, told.at[told.count - 1].release);
    }
    return horizon;
}

static bool prepare(ScheduleSource *source) {
    Problem *problem = source->problem;
    const Schedule *schedule = problem->schedule;
    const Timetable *timetable = &source->timetable;
    source->timetable = schedule_timetable(schedule);
    source->flight_duals =
        calloc((size_t)timetable->flight_count + timetable->crew_count + 1, sizeof(double));
    source->is_held = calloc(timetable->flight_count + (size_t)1, sizeof(bool));
    if (!source->flight_duals || !source->is_held || !prepare_days(source) ||
        !problem_fixed_columns(problem, &source->fixed) ||
        !(source->is_fixed = problem_crews_of(problem, &source->fixed)) ||
        !assignment_init(&source->assignment, problem, &source->fixed))
        return false;
    source->horizon = find_horizon(source);
    source->crew_duals = source->flight_duals + timetable->flight_count;
    for (uint32_t column = 0; column < schedule->crew_of.count; column++) {
        uint32_t crew = schedule->crew_of.items[column];
        if (crew != NO_INDEX && timetable->crews[crew].state == CREW_PLANNED) crew = NO_CREW;
        if (note_key(source, schedule_legs(schedule, column), crew) == PAIRING_REFUSED)
            return false;
    }
    source->first_offer = names_count(&source->keys);
    return true;
}

ColumnSource schedule_source_new(Problem *problem) {
    ScheduleSource *source = malloc(sizeof *source);
    if (!source) return (ColumnSource){0};
    *source = (ScheduleSource){.problem = problem, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (prepare(source)) return (ColumnSource){ask, source, keep};
    schedule_source_free(source);
    return (ColumnSource){0};
}

void schedule_source_free(void *context) {
    ScheduleSource *source = context;
    if (!source) return;
    generator_free(source->generator);
    assignment_free(&source->assignment);
    names_free(&source->keys);
    indices_free(&source->fixed);
    indices_free(&source->key);
    indices_free(&source->rows);
    uses_room_free(&source->uses);
    free(source->day_prices);
    free(source->is_fixed);
    free(source->is_held);
    free(source->flight_duals);
    free(source);
}
