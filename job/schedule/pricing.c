#include "job/schedule/pricing.h"

#include "job/kind.h"
#include "job/schedule/assignment.h"
#include "job/schedule/breach_text.h"

#include <stdlib.h>

/* Between the checker's reduced cost and the generator's, for each unit of the terms' size. */
#define AGREEMENT 1e-7
/* The generator prices days by running sums, so the other days' prices add their rounding too. */
#define DAY_AGREEMENT 1e-14

/* ---- Offers ---- */

/* Fills `key`. False without memory, and if the problem has that pairing itself. */
static bool is_new(Pricing *pricing, Legs legs, uint32_t crew) {
    Slice key;
    return (pairing_key(legs, crew, &pricing->key, &key) || fail_no_memory(pricing->fault)) &&
           names_find(&pricing->terms->keys, key) == NO_INDEX;
}

static bool offer(Pricing *pricing, const FoundPairing *pairing, double cost,
                  const isud_uses *uses) {
    Indices *rows = &pricing->rows;
    Legs legs = pairing->legs;
    if (!indices_reserve(rows, legs.count + 1)) return fail_no_memory(pricing->fault);
    rows->count = 0;
    for (uint32_t k = 0; k < legs.count; k++)
        if (!leg_is_deadhead(legs.at[k])) rows->items[rows->count++] = leg_flight(legs.at[k]);
    for (uint32_t k = 0; pricing->prices->round == 1 && k < rows->count; k++)
        pricing->terms->is_far[rows->items[k]] = false;
    if (pairing->crew != NO_CREW)
        rows->items[rows->count++] = pricing->terms->timetable.flight_count + pairing->crew;
    return job_run_offer_column(pricing->run, pricing->prices,
                                (ModelColumn){cost, rows->items, rows->count, *uses},
                                (Note){pricing->key.items, legs.count + 1}, pricing->fault);
}

static bool find_uses(Pricing *pricing, uint32_t base, const PairingCost *price, isud_uses *uses) {
    return pairing_uses(pricing->terms->problem->schedule, base, price, &pricing->uses, uses) ||
           fail_no_memory(pricing->fault);
}

static Pairing with_crew(const Pricing *pricing, const FoundPairing *pairing) {
    return (Pairing){pairing->legs,
                     crew_at(&pricing->terms->problem->schedule->crews, pairing->crew)};
}

/* It reads the limits' duals as the solver does, and not the prices that were made of them. */
static bool verify(const Pricing *pricing, const FoundPairing *pairing, double cost,
                   const isud_uses *uses) {
    const Timetable *timetable = &pricing->terms->timetable;
    Pairing own = with_crew(pricing, pairing);
    Legs legs = pairing->legs;
    if (check_pairing(timetable, own, NULL, NULL))
        return fail(pricing->fault, FAULT_INTERNAL, "a generated pairing %s",
                    describe_first_breach(pricing->terms->problem, own).text);
    double reduced = cost + pricing->extra_cost, size = cost + fabs(pricing->extra_cost);
    for (uint32_t k = 0; k < uses->count; k++) {
        double term = uses->weights[k] * pricing->prices->duals.limits[uses->limits[k]];
        reduced -= term;
        size += fabs(term);
    }
    if (pairing->crew != NO_CREW) {
        reduced -= pricing->crew_duals[pairing->crew];
        size += fabs(pricing->crew_duals[pairing->crew]);
    }
    if ((own.crew && !crew_has_flown(timetable, own.crew, legs)) ||
        pairing->base != pairing_base(timetable, legs) || !pairing_ends_at_start(timetable, legs))
        return fail(pricing->fault, FAULT_INTERNAL,
                    "a generated pairing does not fit its crew or its base");
    for (uint32_t k = pairing_past(own); k < legs.count; k++) {
        double dual =
            leg_is_deadhead(legs.at[k]) ? 0 : pricing->flight_duals[leg_flight(legs.at[k])];
        reduced -= dual;
        size += fabs(dual);
    }
    return fabs(reduced - pairing->reduced_cost) <=
               AGREEMENT * (1 + size) + DAY_AGREEMENT * pricing->day_size ||
           fail(pricing->fault, FAULT_INTERNAL,
                "a generated pairing has the reduced cost %.12g, but the generator says %.12g",
                reduced, pairing->reduced_cost);
}

static bool take(void *context, const FoundPairing *pairing) {
    Pricing *pricing = context;
    PairingCost price = pairing_cost(&pricing->terms->timetable, with_crew(pricing, pairing));
    if (price.cost + pricing->terms->problem->change_penalty > ISUD_MAX_COST)
        return pricing->has_left_out = true;
    if (!is_new(pricing, pairing->legs, pairing->crew)) return !pricing->fault->code;
    isud_uses uses;
    return find_uses(pricing, pairing->base, &price, &uses) &&
           verify(pricing, pairing, price.cost, &uses) &&
           offer(pricing, pairing, price.cost, &uses);
}

bool offer_to_stay(Pricing *pricing, uint32_t number) {
    const Timetable *timetable = &pricing->terms->timetable;
    const Crew *crew = &timetable->crews[number];
    PairingCost price = past_cost(timetable, crew);
    price.cost += stranding_cost(pricing->terms->problem, (Pairing){crew->flown, crew}, price.cost);
    if (!is_new(pricing, crew->flown, number)) return !pricing->fault->code;
    isud_uses uses;
    return find_uses(pricing, crew->base, &price, &uses) &&
           offer(pricing, &(FoundPairing){crew->flown, crew->base, number, 0}, price.cost, &uses);
}

/* ---- Rounds ---- */

static void set_base_prices(Pricing *pricing, const double *duals) {
    const Schedule *schedule = pricing->terms->problem->schedule;
    pricing->day_size = 0;
    for (uint32_t number = 0; number < schedule->bases.count; number++) {
        const Base *base = schedule_base(schedule, number);
        double *days = pricing->day_prices + (size_t)number * pricing->terms->day_count;
        if (base->credit_limit != NO_INDEX)
            pricing->credit_prices[number] = -duals[base->credit_limit];
        for (uint32_t k = 0; k < day_count(&base->limited); k++) {
            double price = -duals[base->first_limit + k];
            days[day_at(&base->limited, k)->day - pricing->terms->first_day] = price;
            pricing->day_size += fabs(price);
        }
    }
}

static void set_duals(Pricing *pricing, const isud_prices *prices) {
    const PricingTerms *terms = pricing->terms;
    uint32_t flights = terms->timetable.flight_count;
    for (uint32_t row = 0; row < flights + terms->timetable.crew_count; row++)
        pricing->flight_duals[row] =
            prices->closed && prices->closed[row] ? NAN : prices->duals.tasks[row];
    for (uint32_t flight = 0; prices->round > 1 && !prices->wants_proof && flight < flights;
         flight++)
        if (terms->is_far[flight]) pricing->flight_duals[flight] = NAN;
    pricing->extra_cost = terms->problem->change_penalty;
    if (isfinite(terms->problem->max_changes))
        pricing->extra_cost -= prices->duals.limits[limit_count(terms->problem)];
    set_base_prices(pricing, prices->duals.limits);
}

static bool pricing_init(Pricing *pricing, const PricingTerms *terms) {
    const Timetable *timetable = &terms->timetable;
    pricing->terms = terms;
    pricing->generator = generator_new(timetable);
    pricing->flight_duals =
        calloc((size_t)timetable->flight_count + timetable->crew_count + 1, sizeof(double));
    pricing->day_prices =
        calloc((size_t)timetable->base_count * terms->day_count + 1, sizeof(double));
    return pricing->generator && pricing->flight_duals && pricing->day_prices;
}

bool pricing_begin_round(Pricing *pricing, const PricingTerms *terms, JobRun *run,
                         const isud_prices *prices, Fault *fault) {
    if (!pricing->terms && !pricing_init(pricing, terms)) return fail_no_memory(fault);
    pricing->crew_duals = pricing->flight_duals + terms->timetable.flight_count;
    pricing->run = run;
    pricing->prices = prices;
    pricing->fault = fault;
    pricing->has_left_out = false;
    set_duals(pricing, prices);
    return true;
}

static bool is_stopping(void *context) { return job_run_is_stopping(((Pricing *)context)->run); }

isud_answer offer_pairings(Pricing *pricing) {
    const isud_prices *prices = pricing->prices;
    PairingPrices own = {.flights = pricing->flight_duals,
                         .crews = pricing->crew_duals,
                         .credit_prices = pricing->credit_prices,
                         .day_prices = pricing->day_prices,
                         .first_day = pricing->terms->first_day,
                         .day_count = pricing->terms->day_count,
                         .extra_cost = pricing->extra_cost,
                         .below = prices->below,
                         .wants_proof = prices->wants_proof,
                         .effort = prices->effort,
                         .threads = prices->threads};
    GeneratorResult result =
        generate_pairings(pricing->generator, &own, &(PairingSink){take, is_stopping, pricing});
    job_run_add_work(pricing->run, generator_work(pricing->generator));
    if (result == GENERATOR_OUT_OF_MEMORY) fail_no_memory(pricing->fault);
    return result == GENERATED_ALL && !pricing->has_left_out ? ISUD_COMPLETE : ISUD_ANSWERED;
}

void pricing_free(Pricing *pricing) {
    generator_free(pricing->generator);
    indices_free(&pricing->key);
    indices_free(&pricing->rows);
    uses_room_free(&pricing->uses);
    free(pricing->day_prices);
    free(pricing->flight_duals);
}
