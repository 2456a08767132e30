/* Each pass runs the generator on the flights near those that are sought, with a high dual on
 * these. Quick passes find cheap witnesses. A thorough one finds the rest or proves that there are
 * none. It takes every cost for 0, so that no pairing is too dear and labels dominate often. */
#include "pairing/witness.h"

#include "pairing/check/check.h"
#include "util/buffer.h"
#include "util/indices.h"

#include <stdlib.h>

enum { MOST_QUICK_PASSES = 4, MOST_THOROUGH_PASSES = 4 };
/* A thorough pass takes about this many times as long as a quick one on the same flights. */
enum { THOROUGH_WORK = 2 };
/* A base's sweep takes about as long for each flight as this many pairs of flights do. */
enum { BASE_WORK = 10 };
/* The price of what is closed, in duals. It outweighs all the flights of a pairing. */
enum { CLOSED_PRICE = 100 };

typedef struct {
    WitnessSearch *search;
    const WitnessCrews *crews;
    Timetable timetable; /* of a pass, with the three below */
    PairingRules rules;
    Flight *flights;
    Airport *airports;
    double *duals;       /* by flight, crew, base, and base and day */
    Buffer sought, near; /* departures, ascending */
    Indices legs;
    uint32_t found;
    bool out_of_memory;
} Scout;

static bool table_rises(const DutyTable *table) {
    for (const DutyTableRow *row = table->rows; row < table->rows + table->count; row++)
        for (uint32_t k = 1; k < row->count; k++)
            if (row->minutes[k] > row->minutes[k - 1]) return true;
    return false;
}

/* Riding is otherwise never harder than flying. But a table may allow more with more legs, and a
 * duty that flies by day ends a crew's run of nights. */
static bool may_flying_help(const Scout *scout) {
    const Timetable *timetable = scout->search->timetable;
    for (unsigned number = 0; number < RULE_SETS; number++) {
        const RuleSet *set = rule_set(timetable->rules, number);
        if (table_rises(&set->fdp_table) || table_rises(&set->flying_table)) return true;
        for (uint32_t k = 0; k < timetable->crew_count; k++)
            if (scout->crews->crews[k] && timetable->crews[k].flown.count &&
                timetable->crews[k].duties.count >= set->max_night_duties)
                return true;
    }
    return false;
}

/* ---- The timetable of a pass ---- */

static int compare_times(const void *left, const void *right) {
    const double *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

static void sort_times(Buffer *times) {
    if (times->size) qsort(times->data, BUFFER_COUNT(times, double), sizeof(double), compare_times);
}

static size_t count_before(const Buffer *times, double time) {
    size_t low = 0, high = BUFFER_COUNT(times, double);
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (BUFFER_ITEMS(times, double)[middle] < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The generator passes over flights that have left, so those that are too far from any that is
 * sought are made to have done so. Returns the work of a quick pass on the others. */
static uint64_t keep_near_flights(Scout *scout, double reach) {
    const Timetable *whole = scout->search->timetable;
    buffer_clear(&scout->sought);
    buffer_clear(&scout->near);
    for (uint32_t k = 0; k < whole->flight_count; k++)
        if (scout->search->is_sought[k])
            buffer_add(&scout->sought, &whole->flights[k].departs, sizeof(double));
    sort_times(&scout->sought);
    for (uint32_t k = 0; k < whole->flight_count; k++) {
        Flight *flight = &scout->flights[k];
        *flight = whole->flights[k];
        if (flight->departs < whole->now) continue;
        if (count_before(&scout->sought, flight->departs - reach) ==
            count_before(&scout->sought, flight->departs + reach))
            flight->departs = -INFINITY;
        else
            buffer_add(&scout->near, &flight->departs, sizeof(double));
    }
    sort_times(&scout->near);
    scout->out_of_memory |= scout->sought.failed || scout->near.failed;
    uint64_t work = 0;
    for (size_t k = 0; k < BUFFER_COUNT(&scout->near, double); k++) {
        double end = BUFFER_ITEMS(&scout->near, double)[k] + whole->rules->own.max_duty + 1;
        work += count_before(&scout->near, end) - k + (uint64_t)BASE_WORK * whole->base_count;
    }
    return work;
}

static void set_costs(Scout *scout, bool is_free) {
    const Timetable *whole = scout->search->timetable;
    PairingRules *rules = &scout->rules;
    *rules = *whole->rules;
    memcpy(scout->airports, whole->airports, whole->airport_count * sizeof(Airport));
    if (!is_free) return;
    rules->minute_cost = rules->away_cost = rules->layover_cost = 0;
    rules->deadhead_cost = rules->aircraft_change_cost = 0;
    for (uint32_t k = 0; k < whole->airport_count; k++) scout->airports[k].layover_cost = NAN;
    for (uint32_t k = 0; k < whole->flight_count; k++) scout->flights[k].deadhead_cost = NAN;
}

static double *price_closed(double *prices, const bool *is_closed, size_t count, double dual) {
    for (size_t k = 0; k < count; k++)
        prices[k] = is_closed && is_closed[k] ? CLOSED_PRICE * dual : 0;
    return prices;
}

static PairingPrices set_prices(Scout *scout, bool is_thorough) {
    const Timetable *whole = scout->search->timetable;
    const WitnessCrews *crews = scout->crews;
    double dual = is_thorough ? 1 : scout->search->worth;
    double others = is_thorough && may_flying_help(scout) ? 0 : NAN;
    double *crew_duals = scout->duals + whole->flight_count;
    double *bases = crew_duals + whole->crew_count;
    for (uint32_t k = 0; k < whole->flight_count; k++)
        scout->duals[k] = scout->search->is_sought[k] ? dual : others;
    for (uint32_t k = 0; k < whole->crew_count; k++) crew_duals[k] = crews->crews[k] ? 0 : NAN;
    return (PairingPrices){scout->duals,
                           crew_duals,
                           price_closed(bases, crews->closed_bases, whole->base_count, dual),
                           price_closed(bases + whole->base_count, crews->closed_days,
                                        (size_t)whole->base_count * crews->day_count, dual),
                           crews->first_day,
                           crews->day_count,
                           .extra_cost = dual / 2,
                           .wants_proof = is_thorough,
                           .threads = 1};
}

/* ---- Passes ---- */

/* A quick pass tries harder if it finds no more than one in so many. */
enum { FEW_FOUND = 8 };

/* One that is legal only if it flies other flights too is no witness, but it bars a proof. */
static bool take(void *context, const FoundPairing *pairing) {
    Scout *scout = context;
    WitnessSearch *search = scout->search;
    if (!indices_reserve(&scout->legs, pairing->legs.count)) {
        scout->out_of_memory = true;
        return false;
    }
    FoundPairing witness = *pairing;
    witness.legs.at = scout->legs.items;
    Pairing own = {witness.legs,
                   pairing->crew == NO_CREW ? NULL : &search->timetable->crews[pairing->crew]};
    for (uint32_t k = 0; k < pairing->legs.count; k++) {
        Leg leg = pairing->legs.at[k];
        uint32_t flight = leg_flight(leg);
        bool is_ridden = k >= pairing_past(own) && !(scout->duals[flight] > 0);
        scout->legs.items[k] = is_ridden ? leg_of(flight, true) : leg;
        if (leg_is_deadhead(leg) || !search->is_sought[flight]) continue;
        search->is_sought[flight] = false;
        scout->found++;
    }
    if (!check_pairing(search->timetable, own, NULL, NULL)) search->take(search->context, &witness);
    return true;
}

static bool never_stops(void *context) {
    (void)context;
    return false;
}

/* Returns whether nothing is left to find. */
static bool run_pass(Scout *scout, bool is_thorough) {
    WitnessSearch *search = scout->search;
    double longest = search->timetable->rules->own.max_away + 1;
    uint64_t work = keep_near_flights(scout, is_thorough ? longest : fmin(longest, DAY_MINUTES));
    if (is_thorough) work *= THOROUGH_WORK;
    scout->found = 0;
    if (!scout->sought.size) return true;
    if (scout->out_of_memory || work > search->work_left) return false;
    search->work_left -= work;
    set_costs(scout, is_thorough);
    PairingPrices prices = set_prices(scout, is_thorough);
    Generator *generator = generator_new(&scout->timetable);
    GeneratorResult result = generator ? GENERATED_SOME : GENERATOR_OUT_OF_MEMORY;
    size_t few = BUFFER_COUNT(&scout->sought, double) / FEW_FOUND;
    for (prices.effort = is_thorough ? MOST_EFFORT : 1;
         result == GENERATED_SOME && prices.effort <= MOST_EFFORT && scout->found <= few;
         prices.effort++)
        result = generate_pairings(generator, &prices, &(PairingSink){take, never_stops, scout});
    generator_free(generator);
    scout->out_of_memory |= result == GENERATOR_OUT_OF_MEMORY;
    return result == GENERATED_ALL;
}

static bool run_passes(Scout *scout, bool is_thorough, unsigned most) {
    for (unsigned pass = 0; pass < most && (!pass || scout->found); pass++)
        if (run_pass(scout, is_thorough)) return true;
    return false;
}

WitnessResult find_witnesses(WitnessSearch *search, const WitnessCrews *crews) {
    const Timetable *whole = search->timetable;
    size_t prices = (size_t)whole->flight_count + whole->crew_count +
                    whole->base_count * (crews->day_count + (size_t)1);
    Scout scout = {search,
                   crews,
                   *whole,
                   .flights = calloc(whole->flight_count + (size_t)1, sizeof(Flight)),
                   calloc(whole->airport_count + (size_t)1, sizeof(Airport)),
                   calloc(prices + 1, sizeof(double))};
    scout.timetable.rules = &scout.rules;
    scout.timetable.flights = scout.flights;
    scout.timetable.airports = scout.airports;
    scout.out_of_memory = !scout.flights || !scout.airports || !scout.duals;
    bool is_exhausted = !scout.out_of_memory && (run_passes(&scout, false, MOST_QUICK_PASSES) ||
                                                 run_passes(&scout, true, MOST_THOROUGH_PASSES));
    free(scout.flights);
    free(scout.airports);
    free(scout.duals);
    buffer_free(&scout.sought);
    buffer_free(&scout.near);
    indices_free(&scout.legs);
    if (scout.out_of_memory) return WITNESSES_OUT_OF_MEMORY;
    return is_exhausted ? WITNESSES_EXHAUSTED : WITNESSES_UNSETTLED;
}
