/* The generator's pairings and proofs, against a list of all that the checker calls legal. */
#include "pairing/generator.h"
#include "pairing/check/check.h"
#include "pairing/check/reach.h"
#include "pairing/witness.h"
#include "tests/pairing/timetables.h"
#include "tests/runner.h"
#include "util/buffer.h"

#include <inttypes.h>
#include <stdlib.h>

/* A reduced cost this near to a threshold may fall on either side. */
#define DOUBT 1e-5

/* Unlike Check's own, this costs nothing while it holds. */
#define REQUIRE(holds, trial)                                                                      \
    if (!(holds)) ck_abort_msg("seed %" PRIu64 ": %s", (trial)->seed, #holds)

typedef struct {
    uint64_t legs; /* a bit for each, since their order is that of time */
    uint32_t crew;
    double reduced_cost;
    bool was_given;
} Listed;

typedef struct {
    uint64_t seed;
    Drawn drawn;
    double flights[MOST_FLIGHTS], crews[MOST_CREWS], credit[AIRPORTS], days[AIRPORTS * DAYS];
    PairingPrices prices;
    Buffer all; /* of Listed, ascending */
    double least;
    uint64_t flyable, digest;
    uint32_t given;
    double least_given;
} Trial;

static Listed *listed(const Trial *trial) { return BUFFER_ITEMS(&trial->all, Listed); }
static size_t listed_count(const Trial *trial) { return BUFFER_COUNT(&trial->all, Listed); }

static uint64_t bits_of(Legs legs) {
    uint64_t bits = 0;
    for (uint32_t k = 0; k < legs.count; k++) bits |= UINT64_C(1) << legs.at[k];
    return bits;
}

static Pairing pairing_of(const Trial *trial, Legs legs, uint32_t crew) {
    return (Pairing){legs, crew == NO_CREW ? NULL : &trial->drawn.crews[crew]};
}

/* NAN if it holds a flight that is closed. */
static double reduced_cost(const Trial *trial, Legs legs, uint32_t crew) {
    const Timetable *timetable = &trial->drawn.timetable;
    PairingCost price = pairing_cost(timetable, pairing_of(trial, legs, crew));
    uint32_t base = pairing_base(timetable, legs);
    double reduced = price.cost + trial->credit[base] * price.credit;
    for (int32_t day = price.first_day; day <= price.last_day; day++)
        if (day > FIRST_DAY && day <= FIRST_DAY + 3)
            reduced += trial->days[base * 3 + (uint32_t)(day - FIRST_DAY - 1)];
    for (uint32_t k = pairing_past(pairing_of(trial, legs, crew)); k < legs.count; k++)
        if (!leg_is_deadhead(legs.at[k])) reduced -= trial->flights[leg_flight(legs.at[k])];
    return crew == NO_CREW ? reduced : reduced - trial->crews[crew];
}

static void note_if_legal(Trial *trial, Legs legs, uint32_t crew) {
    const Timetable *timetable = &trial->drawn.timetable;
    Pairing own = pairing_of(trial, legs, crew);
    if (!pairing_ends_at_start(timetable, legs) || check_pairing(timetable, own, NULL, NULL))
        return;
    if (own.crew && !own.crew->duties.count &&
        !check_pairing(timetable, (Pairing){legs, NULL}, NULL, NULL))
        return;
    for (uint32_t k = pairing_past(pairing_of(trial, legs, crew)); k < legs.count; k++)
        if (!leg_is_deadhead(legs.at[k])) trial->flyable |= 1U << leg_flight(legs.at[k]);
    Listed pairing = {bits_of(legs), crew, reduced_cost(trial, legs, crew), false};
    if (isnan(pairing.reduced_cost)) return;
    trial->least = fmin(trial->least, pairing.reduced_cost);
    buffer_add(&trial->all, &pairing, sizeof pairing);
}

/* Every chain of flights from the airport, whatever the rules. */
static void list_from(Trial *trial, Leg *legs, uint32_t count, uint32_t airport, double time,
                      uint32_t crew) {
    const Timetable *timetable = &trial->drawn.timetable;
    for (Leg leg = 0; leg < 2 * timetable->flight_count; leg++) {
        const Flight *flight = &timetable->flights[leg_flight(leg)];
        if (flight->from != airport || flight->departs < time - RULE_TOLERANCE ||
            flight->departs < timetable->now)
            continue;
        legs[count] = leg;
        note_if_legal(trial, (Legs){legs, count + 1}, crew);
        list_from(trial, legs, count + 1, flight->to, flight->arrives, crew);
    }
}

static double count_chains(const Timetable *timetable, const Flight *last) {
    double count = 1;
    for (const Flight *next = timetable->flights;
         count < 1e5 && next < timetable->flights + timetable->flight_count; next++)
        if (!last || (next->from == last->to && next->departs >= last->arrives))
            count += 2 * count_chains(timetable, next);
    return count;
}

static int compare_listed(const void *left, const void *right) {
    const Listed *a = left, *b = right;
    if (a->legs != b->legs) return a->legs < b->legs ? -1 : 1;
    return (a->crew > b->crew) - (a->crew < b->crew);
}

static void list_all(Trial *trial) {
    const Timetable *timetable = &trial->drawn.timetable;
    Leg legs[MOST_FLIGHTS];
    trial->all.size = 0;
    trial->least = INFINITY;
    for (uint32_t base = 0; base < timetable->base_count; base++)
        list_from(trial, legs, 0, timetable->bases[base], 0, NO_CREW);
    for (uint32_t crew = 0; crew < timetable->crew_count; crew++) {
        Legs flown = timetable->crews[crew].flown;
        Flight last = {.to = timetable->bases[timetable->crews[crew].base]};
        if (flown.count) last = *flight_at(timetable, flown, flown.count - 1);
        memcpy(legs, flown.at, flown.count * sizeof(Leg));
        list_from(trial, legs, flown.count, last.to, last.arrives, crew);
    }
    if (trial->all.size) qsort(listed(trial), listed_count(trial), sizeof(Listed), compare_listed);
}

static void draw_prices(Random *random, Trial *trial) {
    double scale = one_in(random, 10) ? 1e6 : 1;
    for (uint32_t k = 0; k < MOST_FLIGHTS; k++)
        trial->flights[k] = one_in(random, 12) ? NAN : scale * (1500 * random_unit(random) - 300);
    for (uint32_t k = 0; k < MOST_CREWS; k++)
        trial->crews[k] = one_in(random, 6) ? NAN : 4000 * random_unit(random);
    for (uint32_t k = 0; k < AIRPORTS; k++) trial->credit[k] = draw_between(random, -6, 3, 3);
    for (uint32_t k = 0; k < AIRPORTS * DAYS; k++)
        trial->days[k] = one_in(random, 2) ? 0 : 600 * random_unit(random);
    trial->prices = (PairingPrices){trial->flights, trial->crews,  trial->credit,
                                    trial->days,    FIRST_DAY + 1, .day_count = 3};
}

/* Prices under which one pairing, however odd, is about the best. */
static void favour_one(Random *random, Trial *trial) {
    uint64_t legs = listed(trial)[random_below(random, (uint32_t)listed_count(trial))].legs;
    for (uint32_t k = 0; k < MOST_FLIGHTS; k++)
        trial->flights[k] =
            (legs >> leg_of(k, false) & 1 ? 5000 : -5000) + 500 * random_unit(random);
    list_all(trial);
}

static void trial_init(Trial *trial, uint64_t seed) {
    Random random = {hash_mix(seed)};
    *trial = (Trial){.seed = seed};
    do draw_timetable(&random, &trial->drawn);
    while (count_chains(&trial->drawn.timetable, NULL) > 2e4);
    draw_prices(&random, trial);
    list_all(trial);
    if (trial->all.size && seed % 2) favour_one(&random, trial);
}

static bool take(void *context, const FoundPairing *pairing) {
    Trial *trial = context;
    Listed key = {bits_of(pairing->legs), pairing->crew, 0, false};
    REQUIRE(trial->all.size, trial);
    Listed *known = bsearch(&key, listed(trial), listed_count(trial), sizeof key, compare_listed);
    REQUIRE(known && !(known->was_given && trial->prices.wants_proof), trial);
    if (known->was_given) return true;
    REQUIRE(!check_pairing(&trial->drawn.timetable, pairing_of(trial, pairing->legs, pairing->crew),
                           NULL, NULL),
            trial);
    REQUIRE(pairing->base == pairing_base(&trial->drawn.timetable, pairing->legs), trial);
    double reduced = known->reduced_cost + trial->prices.extra_cost;
    REQUIRE(fabs(reduced - pairing->reduced_cost) < DOUBT, trial);
    REQUIRE(reduced < trial->prices.below + DOUBT, trial);
    known->was_given = true;
    trial->given++;
    trial->least_given = fmin(trial->least_given, reduced);
    trial->digest = hash_mix(trial->digest + key.legs + key.crew);
    return true;
}

static bool never_stops(void *context) { return !context; }

/* The extra cost that gives the cheapest pairing that reduced cost. */
static double making_least(const Trial *trial, double least) {
    return isfinite(trial->least) ? least - trial->least : 0;
}

static GeneratorResult generate(Trial *trial, Generator *generator, double extra_cost, double below,
                                bool wants_proof) {
    trial->prices.extra_cost = extra_cost;
    trial->prices.below = below;
    trial->prices.wants_proof = wants_proof;
    trial->digest = trial->given = 0;
    trial->least_given = INFINITY;
    for (size_t k = 0; k < listed_count(trial); k++) listed(trial)[k].was_given = false;
    return generate_pairings(generator, &trial->prices, &(PairingSink){take, never_stops, trial});
}

/* Returns whether the proof was given. */
static bool check_gap(Trial *trial, Generator *generator, double below) {
    if (generate(trial, generator, making_least(trial, 0.01), below, true) != GENERATED_ALL)
        return false;
    for (const Listed *known = listed(trial); known < listed(trial) + listed_count(trial); known++)
        REQUIRE(known->was_given || known->reduced_cost + trial->prices.extra_cost > below - DOUBT,
                trial);
    return true;
}

START_TEST(a_proof_misses_no_pairing) {
    uint64_t count = scaled(3000), with_pairings = 0, gaps = 0;
    for (uint64_t seed = count * (uint64_t)_i; seed < count * (uint64_t)(_i + 1); seed++) {
        Trial trial;
        trial_init(&trial, seed);
        Generator *generator = generator_new(&trial.drawn.timetable);
        REQUIRE(check_gap(&trial, generator, 0), &trial);
        gaps += check_gap(&trial, generator, 200) && check_gap(&trial, generator, 1e9);
        for (unsigned k = 0; trial.all.size && k < 2; k++) {
            double least = k ? -3000 : -0.01;
            REQUIRE(generate(&trial, generator, making_least(&trial, least), 0, true) ==
                        GENERATED_SOME,
                    &trial);
            REQUIRE(trial.least_given < 0, &trial);
        }
        with_pairings += trial.all.size > 0;
        generator_free(generator);
        buffer_free(&trial.all);
    }
    ck_assert_uint_gt(with_pairings, count / 2);
    ck_assert_uint_gt(gaps, count * 95 / 100);
}
END_TEST

/* Makes a pairing that was given dearer, and now and then another flight cheaper. */
static void answer_proof(Random *random, Trial *trial) {
    const Listed *given = listed(trial);
    while (!given->was_given) given++;
    for (uint32_t k = 0; k < MOST_FLIGHTS; k++)
        if (given->legs >> leg_of(k, false) & 1) trial->flights[k] -= 400;
    if (given->crew != NO_CREW) trial->crews[given->crew] -= 400;
    if (one_in(random, 4)) trial->flights[random_below(random, 10)] += 400;
}

START_TEST(later_proofs_skip_only_what_earlier_ones_have_settled) {
    uint64_t later_proofs = 0;
    for (uint64_t seed = 0; seed < scaled(1500); seed++) {
        Random random = {seed};
        Trial trial;
        trial_init(&trial, seed);
        Generator *generator = generator_new(&trial.drawn.timetable);
        double extra_cost = making_least(&trial, -700);
        for (unsigned round = 0; trial.all.size && round < 8; round++) {
            double least = trial.least + extra_cost;
            GeneratorResult result = generate(&trial, generator, extra_cost, 0, true);
            REQUIRE(fabs(least) < DOUBT || (result == GENERATED_ALL) == (least > 0), &trial);
            later_proofs += result == GENERATED_ALL;
            if (!trial.given) break;
            answer_proof(&random, &trial);
            list_all(&trial);
        }
        generator_free(generator);
        buffer_free(&trial.all);
    }
    ck_assert_uint_gt(later_proofs, scaled(1500) / 4);
}
END_TEST

/* Every pairing rides two legs just to break up a wait, which would otherwise be a rest. */
START_TEST(a_dearer_duty_stays_if_it_can_wait_longer) {
    static const Flight flights[] = {{0, 1, 0, 60, NAN, NO_AIRCRAFT, false},
                                     {1, 2, 90, 120, NAN, NO_AIRCRAFT, true},
                                     {2, 1, 150, 180, NAN, NO_AIRCRAFT, true},
                                     {1, 3, 210, 240, NAN, NO_AIRCRAFT, true},
                                     {1, 0, 390, 450, NAN, NO_AIRCRAFT, false}};
    Trial trial = {.drawn.rules = default_pairing_rules};
    Drawn *drawn = &trial.drawn;
    drawn->rules.own.min_rest = 240;
    drawn->rules.own.max_duties = 1;
    for (uint32_t k = 0; k < AIRPORTS; k++) drawn->airports[k] = PLAIN_AIRPORT;
    drawn->timetable = (Timetable){flights,
                                   drawn->airports,
                                   drawn->bases,
                                   .flight_count = COUNT_OF(flights),
                                   .airport_count = AIRPORTS,
                                   .base_count = 1,
                                   .rules = &drawn->rules,
                                   .now = -INFINITY};
    trial.prices = (PairingPrices){trial.flights, trial.crews, .credit_prices = trial.credit};
    list_all(&trial);
    Generator *generator = generator_new(&drawn->timetable);
    ck_assert_int_eq(generate(&trial, generator, making_least(&trial, -1), 0, true),
                     GENERATED_SOME);
    ck_assert_double_eq_tol(trial.least_given, -1, DOUBT);
    generator_free(generator);
    buffer_free(&trial.all);
}
END_TEST

START_TEST(a_quick_pass_is_the_same_on_any_number_of_threads) {
    uint64_t count = scaled(600), possible = 0, found = 0;
    for (uint64_t seed = 0; seed < count; seed++) {
        Trial trial;
        trial_init(&trial, seed);
        uint64_t digests[2];
        for (unsigned k = 0; k < 2; k++) {
            Generator *generator = generator_new(&trial.drawn.timetable);
            trial.prices.threads = 1 + 2 * k;
            trial.prices.effort = 1 + seed % MOST_EFFORT;
            REQUIRE(generate(&trial, generator, making_least(&trial, -1000), 0, false) ==
                        GENERATED_SOME,
                    &trial);
            digests[k] = trial.digest;
            found += trial.given > 0;
            possible += trial.all.size > 0;
            REQUIRE(check_gap(&trial, generator, 0), &trial);
            generator_free(generator);
        }
        REQUIRE(digests[0] == digests[1], &trial);
        buffer_free(&trial.all);
    }
    ck_assert_uint_gt(found, possible * 8 / 10);
}
END_TEST

/* `take` checks that each of its pairings is legal, and has the reduced cost that it is given. */
START_TEST(a_draft_finds_only_legal_pairings_and_as_a_rule_some) {
    uint64_t possible = 0, found = 0;
    for (uint64_t seed = 0; seed < scaled(4000); seed++) {
        Trial trial;
        trial_init(&trial, seed);
        for (uint32_t crew = 0; crew < trial.drawn.timetable.crew_count; crew++)
            trial.crews[crew] = NAN;
        list_all(&trial);
        Generator *generator = generator_new(&trial.drawn.timetable);
        trial.prices.threads = 1 + seed % 3;
        uint64_t given = 0;
        for (unsigned pass = 0; pass < 3; pass++) {
            REQUIRE(generate(&trial, generator, making_least(&trial, -3000), 0, false) ==
                        GENERATED_SOME,
                    &trial);
            given += trial.given;
        }
        found += given > 0;
        possible += trial.all.size > 0;
        generator_free(generator);
        buffer_free(&trial.all);
    }
    ck_assert_uint_gt(possible, scaled(4000) / 4);
    ck_assert_uint_gt(found, possible * 6 / 10);
}
END_TEST

START_TEST(no_legal_pairing_flies_a_flight_with_an_obstacle) {
    uint64_t blocked = 0;
    for (uint64_t seed = 0; seed < scaled(2000); seed++) {
        Trial trial;
        trial_init(&trial, seed);
        Obstacle *obstacles = find_obstacles(&trial.drawn.timetable);
        for (uint32_t k = 0; k < trial.drawn.timetable.flight_count; k++) {
            REQUIRE(obstacles[k] == OBSTACLE_NONE || !(trial.flyable >> k & 1), &trial);
            blocked += obstacles[k] != OBSTACLE_NONE;
        }
        free(obstacles);
        buffer_free(&trial.all);
    }
    ck_assert_uint_gt(blocked, 0);
}
END_TEST

static void take_witness(void *context, const FoundPairing *witness) {
    Trial *trial = context;
    Listed key = {bits_of(witness->legs), witness->crew, 0, false};
    REQUIRE(trial->all.size &&
                bsearch(&key, listed(trial), listed_count(trial), sizeof key, compare_listed),
            trial);
    trial->given++;
}

/* A bit for each flight that a fresh crew, or one of these, can fly. */
static uint64_t flyable_by(const Trial *trial, const bool *crews) {
    uint64_t flights = 0;
    for (const Listed *known = listed(trial); known < listed(trial) + listed_count(trial); known++)
        for (uint32_t k = 0; (known->crew == NO_CREW || crews[known->crew]) && k < MOST_FLIGHTS;
             k++)
            flights |= (known->legs >> leg_of(k, false) & 1) << k;
    return flights;
}

START_TEST(a_flight_is_left_without_a_witness_only_if_none_can_fly_it) {
    uint64_t searches = 0, proofs = 0, left = 0, witnesses = 0;
    for (uint64_t seed = 0; seed < scaled(6000); seed++) {
        Random random = {seed};
        Trial trial;
        trial_init(&trial, seed);
        const Timetable *timetable = &trial.drawn.timetable;
        memset(trial.flights, 0, sizeof trial.flights);
        memset(trial.crews, 0, sizeof trial.crews);
        if (isfinite(timetable->now)) list_all(&trial);
        for (unsigned round = 0; isfinite(timetable->now) && round < 3; round++) {
            bool crews[MOST_CREWS], is_sought[MOST_FLIGHTS] = {0}, was_sought[MOST_FLIGHTS];
            for (uint32_t k = 0; k < MOST_CREWS; k++) crews[k] = !one_in(&random, 4);
            for (uint32_t k = 0; k < timetable->flight_count; k++)
                is_sought[k] =
                    timetable->flights[k].departs >= timetable->now && one_in(&random, 3);
            memcpy(was_sought, is_sought, sizeof is_sought);
            WitnessSearch search = {timetable, is_sought, 3000, UINT64_MAX, take_witness, &trial};
            bool is_proven =
                find_witnesses(&search, &(WitnessCrews){.crews = crews}) == WITNESSES_EXHAUSTED;
            uint64_t flyable = flyable_by(&trial, crews);
            for (uint32_t k = 0; k < timetable->flight_count; k++) {
                REQUIRE(is_sought[k] == was_sought[k] || flyable >> k & 1, &trial);
                REQUIRE(!is_proven || !is_sought[k] || !(flyable >> k & 1), &trial);
                left += is_proven && is_sought[k];
            }
            searches++;
            proofs += is_proven;
        }
        witnesses += trial.given;
        buffer_free(&trial.all);
    }
    ck_assert_uint_gt(proofs, searches * 95 / 100);
    ck_assert_uint_gt(left, 0);
    ck_assert_uint_gt(witnesses, 0);
}
END_TEST

START_TEST(no_fresh_crew_leaves_an_airport_before_its_earliest_time) {
    uint64_t tight = 0;
    for (uint64_t seed = 0; seed < scaled(1000); seed++) {
        Trial trial;
        trial_init(&trial, seed);
        const Timetable *timetable = &trial.drawn.timetable;
        double *earliest = earliest_departures(timetable, fresh_report(timetable));
        uint64_t flyable = flyable_by(&trial, (bool[MOST_CREWS]){0});
        for (uint32_t k = 0; k < timetable->flight_count; k++) {
            double slack = timetable->flights[k].departs - earliest[timetable->flights[k].from];
            REQUIRE(!(flyable >> k & 1) || slack > -DOUBT, &trial);
            tight += flyable >> k & 1 && slack < DOUBT;
        }
        free(earliest);
        buffer_free(&trial.all);
    }
    ck_assert_uint_gt(tight, 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_proof_misses_no_pairing, 0, 3);
    tcase_add_test(tests, later_proofs_skip_only_what_earlier_ones_have_settled);
    tcase_add_test(tests, a_dearer_duty_stays_if_it_can_wait_longer);
    tcase_add_test(tests, a_quick_pass_is_the_same_on_any_number_of_threads);
    tcase_add_test(tests, a_draft_finds_only_legal_pairings_and_as_a_rule_some);
    tcase_add_test(tests, no_legal_pairing_flies_a_flight_with_an_obstacle);
    tcase_add_test(tests, a_flight_is_left_without_a_witness_only_if_none_can_fly_it);
    tcase_add_test(tests, no_fresh_crew_leaves_an_airport_before_its_earliest_time);
}
