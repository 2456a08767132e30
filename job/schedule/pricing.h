/* One thread's rounds of a schedule: from the solver's prices to the generator's, and from the
 * generator's pairings to the solver's columns. A column's note is its pairing's key. */
#ifndef JOB_SCHEDULE_PRICING_H
#define JOB_SCHEDULE_PRICING_H

#include "job/run/run.h"
#include "job/schedule/bases.h"
#include "pairing/generator.h"

/* What the threads share. It does not change after the first round. */
typedef struct {
    const Problem *problem;
    Timetable timetable;
    Names keys;   /* of the problem's own pairings, where a crew that is only planned is fresh */
    bool *is_far; /* by flight: only a proof asks for it */
    int32_t first_day; /* of those on which some base is limited */
    uint32_t day_count;
} PricingTerms;

/* All zeros may be freed. */
typedef struct {
    const PricingTerms *terms;
    Generator *generator;
    Indices key, rows; /* scratch */
    UsesRoom uses;     /* likewise */

    /* Of this round. */
    JobRun *run;
    const isud_prices *prices;
    Fault *fault;
    double *flight_duals, *crew_duals, credit_prices[MOST_BASES];
    double extra_cost;  /* of a pairing that is new to the plan */
    bool has_left_out;  /* a pairing that the solver could not take */
    double *day_prices; /* as in PairingPrices */
    double day_size;    /* their sum */
} Pricing;

/* The others are for after this one, and fail with its fault. */
bool pricing_begin_round(Pricing *pricing, const PricingTerms *terms, JobRun *run,
                         const isud_prices *prices, Fault *fault);
/* A crew that has left may always stay where it is: at its base, or stranded. */
bool offer_to_stay(Pricing *pricing, uint32_t crew);
isud_answer offer_pairings(Pricing *pricing);
void pricing_free(Pricing *pricing);

#endif
