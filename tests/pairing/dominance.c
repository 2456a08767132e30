/* For each resource on its own: if one amount dominates another, then whatever is feasible after
 * the second is feasible after the first. */
#include "pairing/rules/resources.h"
#include "tests/pairing/timetables.h"
#include "tests/runner.h"

#include <inttypes.h>

#define REQUIRE(holds)                                                                             \
    if (!(holds)) ck_abort_msg("seed %" PRIu64 ": %s", seed, #holds)

enum { TRIALS = 60000 };

/* How often the property was put to the test, and how often the rule told the two apart. */
typedef struct {
    uint64_t dominated, decisive;
} Tally;

static void assert_tested(Tally tally) {
    ck_assert_uint_gt(tally.dominated, scaled(TRIALS) / 20);
    ck_assert_uint_gt(tally.decisive, 0);
}

/* ---- Resources of a duty ---- */

typedef struct {
    bool (*dominates)(const DutyResources *a, const DutyResources *b, const DutyLimits *limits,
                      const DutyRivals *rivals);
    bool (*is_feasible)(const DutyResources *duty, const DutyLimits *limits, double elapsed,
                        bool is_whole);
} DutyRule;

#define DUTY_RULE_FUNCTIONS(Type, name)                                                            \
    static bool dominates_##name(const DutyResources *a, const DutyResources *b,                   \
                                 const DutyLimits *limits, const DutyRivals *rivals) {             \
        return name##_dominates(&a->name, &b->name, &limits->name, rivals);                        \
    }                                                                                              \
    static bool allows_##name(const DutyResources *duty, const DutyLimits *limits, double elapsed, \
                              bool is_whole) {                                                     \
        return name##_is_feasible(&duty->name, &limits->name,                                      \
                                  &(DutyProgress){elapsed, duty->flown, is_whole});                \
    }
#define RULE_ENTRY(Type, name) {dominates_##name, allows_##name},

DUTY_RESOURCES(DUTY_RULE_FUNCTIONS)
static const DutyRule duty_rules[] = {DUTY_RESOURCES(RULE_ENTRY)};

/* It leaves at `elapsed` or later. */
static Step draw_step(Random *random, double elapsed) {
    double minutes = draw_between(random, 30, 120, 30);
    elapsed += draw_between(random, 0, 60, 30) + minutes;
    return (Step){minutes, elapsed, one_in(random, 3)};
}

static DutyResources draw_duty(Random *random, double *elapsed) {
    DutyResources duty = {0};
    Step step = {0};
    for (uint32_t legs = 1 + random_below(random, 3); legs--;) {
        step = draw_step(random, step.elapsed);
        duty_extend(&duty, &step, (DutyCost){0});
    }
    *elapsed = step.elapsed;
    return duty;
}

START_TEST(a_dominant_duty_can_go_on_however_the_other_can) {
    const DutyRule *rule = &duty_rules[_i];
    Tally tally = {0};
    for (uint64_t seed = 0; seed < scaled(TRIALS); seed++) {
        Random random = {hash_mix(seed)};
        Drawn drawn;
        DutyLimits limits;
        draw_timetable(&random, &drawn);
        const Flight *first = &drawn.flights[random_below(&random, 10)];
        duty_limits_init(&limits, &drawn.timetable, first->from,
                         first->departs - drawn.rules.briefing, 0);
        double ends_a, ends_b, latest = latest_arrival(&drawn.rules, 0);
        DutyResources a = draw_duty(&random, &ends_a), b = draw_duty(&random, &ends_b);
        Step step = {.elapsed = fmax(ends_a, ends_b)};
        if (!rule->is_feasible(&a, &limits, ends_a, false) ||
            !rule->dominates(&a, &b, &limits,
                             &(DutyRivals){a.flown, b.flown, latest - step.elapsed}))
            continue;
        tally.dominated++;
        while ((step = draw_step(&random, step.elapsed)).elapsed <= latest) {
            duty_extend(&a, &step, (DutyCost){0});
            duty_extend(&b, &step, (DutyCost){0});
            for (unsigned is_whole = 0; is_whole < 2; is_whole++) {
                bool allows_a = rule->is_feasible(&a, &limits, step.elapsed, is_whole);
                bool allows_b = rule->is_feasible(&b, &limits, step.elapsed, is_whole);
                REQUIRE(allows_a || !allows_b);
                tally.decisive += allows_a && !allows_b;
            }
            if (duty_dominates(&a, &b, &limits, latest - step.elapsed)) {
                Flight last = {.arrives = limits.report + step.elapsed};
                REQUIRE(duty_arc(&a, &limits, last.arrives, 0).least_rest <=
                        duty_arc(&b, &limits, last.arrives, 0).least_rest);
            }
        }
    }
    assert_tested(tally);
}
END_TEST

/* ---- Resources of a pairing ---- */

typedef struct {
    bool (*dominates)(const PairingResources *a, const PairingResources *b,
                      const PairingLimits *limits, const Outlook *outlook);
    bool (*is_feasible)(const PairingResources *pairing, const PairingLimits *limits,
                        const DutyArc *last, bool is_whole);
} PairingRule;

#define PAIRING_RULE_FUNCTIONS(Type, name)                                                         \
    static bool dominates_##name(const PairingResources *a, const PairingResources *b,             \
                                 const PairingLimits *limits, const Outlook *outlook) {            \
        return name##_dominates(&a->name, &b->name, &limits->name, outlook);                       \
    }                                                                                              \
    static bool allows_##name(const PairingResources *pairing, const PairingLimits *limits,        \
                              const DutyArc *last, bool is_whole) {                                \
        return name##_is_feasible(&pairing->name, &limits->name, last, is_whole);                  \
    }

PAIRING_RESOURCES(PAIRING_RULE_FUNCTIONS)
static const PairingRule pairing_rules[] = {PAIRING_RESOURCES(RULE_ENTRY)};

static DutyArc draw_arc(Random *random, const PairingRules *rules, double after) {
    DutyArc arc = {.starts = after + draw_between(random, 480, 1200, 120)};
    arc.ends = arc.starts + draw_between(random, 60, rules->own.max_duty, 60);
    arc.value = draw_between(random, -2000, 200, 100);
    arc.credit = draw_between(random, 30, arc.ends - arc.starts, 30);
    arc.pay = duty_pay(rules, arc.credit, arc.ends - arc.starts);
    arc.flies = !one_in(random, 3);
    for (unsigned set = 0; set < RULE_SETS; set++) arc.is_night[set] = !one_in(random, 3);
    return arc;
}

/* Raises `ends` to its last release. */
static PairingResources draw_pairing(Random *random, const PairingRules *rules, double *ends) {
    DutyArc arc = draw_arc(random, rules, 0);
    PairingResources pairing = pairing_start(rules, arc.starts, 0);
    for (uint32_t duties = 1 + random_below(random, 3); duties--;) {
        pairing_extend(&pairing, rules, &arc, 1);
        *ends = fmax(*ends, arc.ends);
        arc = draw_arc(random, rules, arc.ends);
    }
    return pairing;
}

START_TEST(a_dominant_pairing_can_go_on_however_the_other_can) {
    const PairingRule *rule = &pairing_rules[_i];
    Tally tally = {0};
    for (uint64_t seed = 0; seed < scaled(TRIALS); seed++) {
        Random random = {hash_mix(seed)};
        PairingRules rules;
        PairingLimits limits;
        DutyArc arc = {0};
        draw_rules(&random, &rules);
        pairing_limits_init(&limits, &rules);
        PairingResources a = draw_pairing(&random, &rules, &arc.ends);
        PairingResources b = draw_pairing(&random, &rules, &arc.ends);
        Outlook outlook = outlook_of(&b, &limits);
        if (!rule->dominates(&a, &b, &limits, &outlook)) continue;
        tally.dominated++;
        for (uint32_t left = duties_left(&b, &limits); left--;) {
            arc = draw_arc(&random, &rules, arc.ends);
            pairing_extend(&a, &rules, &arc, 1);
            pairing_extend(&b, &rules, &arc, 1);
            for (unsigned is_whole = 0; is_whole < 2; is_whole++) {
                bool allows_a = rule->is_feasible(&a, &limits, &arc, is_whole);
                bool allows_b = rule->is_feasible(&b, &limits, &arc, is_whole);
                REQUIRE(allows_a || !allows_b);
                tally.decisive += allows_a && !allows_b;
            }
        }
    }
    assert_tested(tally);
}
END_TEST

/* ---- The cost ---- */

START_TEST(no_label_comes_to_cost_more_than_its_excess) {
    for (uint64_t seed = 0; seed < scaled(TRIALS); seed++) {
        Random random = {hash_mix(seed)};
        PairingRules rules;
        draw_rules(&random, &rules);
        double price = draw_between(&random, -6, 3, 1), ends = 0, costs[2][2];
        PairingResources heads[2] = {draw_pairing(&random, &rules, &ends)};
        heads[1] = draw_pairing(&random, &rules, &ends);
        DutyArc arcs[2] = {draw_arc(&random, &rules, ends)};
        arcs[1] = arcs[0];
        arcs[1].value += draw_between(&random, -300, 300, 100);
        arcs[1].credit = draw_between(&random, 30, 480, 30);
        arcs[1].pay = duty_pay(&rules, arcs[1].credit, arcs[1].ends - arcs[1].starts);
        for (unsigned k = 0; k < 4; k++) {
            PairingValue value = value_with_duty(&rules, heads[k / 2].value, &arcs[k % 2], price);
            double cost = costs[k / 2][k % 2] = whole_value(&rules, value, arcs[0].ends);
            REQUIRE(value_blend(value_at(&rules, value, arcs[0].ends), random_unit(&random)) <=
                    cost + 1e-9);
        }
        REQUIRE(costs[0][0] - costs[1][0] <= value_excess(heads[0].value, heads[1].value) + 1e-9);
        REQUIRE(costs[0][0] - costs[0][1] <=
                duty_cost_excess(&(DutyCost){arcs[0].value, arcs[0].credit},
                                 &(DutyCost){arcs[1].value, arcs[1].credit},
                                 (CreditWorth){price, price + rules.minute_cost}) +
                    1e-9);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_dominant_duty_can_go_on_however_the_other_can, 0,
                        sizeof duty_rules / sizeof *duty_rules);
    tcase_add_loop_test(tests, a_dominant_pairing_can_go_on_however_the_other_can, 0,
                        sizeof pairing_rules / sizeof *pairing_rules);
    tcase_add_test(tests, no_label_comes_to_cost_more_than_its_excess);
}
