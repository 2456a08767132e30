/* The pairings from one base: labels that grow duty by duty, in order of departure. Each departure
 * takes the labels that its bound does not rule out, and extends them by its duties. */
#include "pairing/search/sweep.h"

#include <stdlib.h>

/* Once negative pairings end with this share of the flights, a proof is too far off to be worth
 * preparing, and the sweep goes on as a quick one. */
#define MANY_NEGATIVE_ENDS 0.03
enum { MOST_NEGATIVE = 20 }; /* pairings that end with one flight */
enum { PREFETCH_NODES = 4 };

/* A duty that the starters may take. */
typedef struct {
    const DutyArc *arc;
    uint32_t origin;     /* airport */
    uint32_t last;       /* node */
    const Indices *legs; /* or NULL if they have yet to be listed, from the search's `label` */
    uint32_t first_leg, leg_count, label;
} NextDuty;

/* ---- Arriving ---- */

static inline Arrivals *arrivals_at(const Sweep *sweep, uint32_t node) {
    return &sweep->arrivals[node & (sweep->ring - 1)];
}

static inline void empty_front(Front *front) {
    front->labels.size = 0;
    front->cutoff = INFINITY;
}

/* False if a label had to go. */
static inline bool offer(Sweep *sweep, Front *front, uint32_t width, const Label *label) {
    uint32_t count = label_count(&front->labels), worst = 0;
    if (count < width) {
        buffer_add(&front->labels, label, sizeof *label);
        return had_memory(sweep->pass, !front->labels.failed);
    }
    Label *labels = labels_in(&front->labels);
    for (uint32_t k = 1; k < count; k++)
        if (labels[k].score > labels[worst].score) worst = k;
    front->cutoff = labels[worst].score;
    if (label->score < front->cutoff) labels[worst] = *label;
    return false;
}

/* Drops the labels that this one dominates. False if it is dominated itself. */
static inline bool make_way(const Sweep *sweep, Front *front, const Label *label) {
    Label *labels = labels_in(&front->labels);
    uint32_t count = label_count(&front->labels);
    for (uint32_t k = 0; k < count; k++)
        if (labels[k].rested <= label->rested && label_dominates(sweep, &labels[k], label))
            return false;
    for (uint32_t k = count; k--;)
        if (label->rested <= labels[k].rested && label_dominates(sweep, label, &labels[k]))
            labels[k] = labels[--count];
    front->labels.size = count * sizeof *label;
    return true;
}

static inline void give_legs(Sweep *sweep, Label *label, NextDuty *duty) {
    if (!duty->legs) {
        duty->legs = &sweep->legs;
        duty->first_leg = sweep->legs.count;
        had_memory(sweep->pass, list_duty_legs(sweep->search, duty->label, &sweep->legs));
        duty->leg_count = sweep->legs.count - duty->first_leg;
    }
    label->legs = duty->legs;
    label->first_leg = duty->first_leg;
    label->leg_count = duty->leg_count;
}

/* `bound` is on the pairings in which a rest follows. */
static inline void arrive(Sweep *sweep, const Starter *starter, NextDuty *duty, double bound) {
    Pass *pass = sweep->pass;
    const Timetable *timetable = pass->network->timetable;
    const Flight *last = &pass->network->nodes[duty->last].flight;
    Arrivals *arrivals = arrivals_at(sweep, duty->last);
    Label label = {*starter->resources, .previous = starter->label, .crew = starter->crew};
    pairing_extend(&label.resources, timetable->rules, duty->arc,
                   pass->prices->credit_prices[sweep->base]);
    if (last->to == sweep->home) {
        label.score = whole_value(timetable->rules, label.resources.value, duty->arc->ends) +
                      end_price(pass, sweep->base, duty->arc->ends);
        if (label.score < smaller(pass->prices->below, arrivals->whole.cutoff) &&
            pairing_is_feasible(&label.resources, &sweep->limits, duty->arc, true)) {
            give_legs(sweep, &label, duty);
            /* One negative pairing ends a proof as well as all of them would. */
            uint32_t width =
                label.score < 0 && sweep->width > MOST_NEGATIVE ? MOST_NEGATIVE : sweep->width;
            if (!offer(sweep, &arrivals->whole, width, &label)) note_drop(pass);
        }
    }
    if (bound >= smaller(0, arrivals->resting.cutoff) ||
        !pairing_is_feasible(&label.resources, &sweep->limits, duty->arc, false) ||
        !layover_is_near(timetable, last, duty->origin))
        return;
    label.score = bound;
    double gap = shortest_rest_gap(timetable, last->to, duty->arc->least_rest);
    plan_rest(sweep, &label, earliest_after(last, gap), duty->arc->ends);
    if (!make_way(sweep, &arrivals->resting, &label)) return;
    give_legs(sweep, &label, duty);
    if (!offer(sweep, &arrivals->resting, sweep->width, &label)) drop_label(sweep);
}

static void harvest(Sweep *sweep, const Label *label) {
    Harvest *harvest = &sweep->pass->harvests[sweep->base];
    Indices *legs = &harvest->legs;
    Candidate candidate = {label->score, sweep->base, label->crew, legs->count, 0};
    for (const Label *part = label; part;
         part = part->previous == NO_LABEL ? NULL : labels_in(&sweep->rested) + part->previous)
        for (uint32_t k = part->leg_count; k--; candidate.leg_count++)
            if (!had_memory(sweep->pass, indices_add(legs, part->legs->items[part->first_leg + k])))
                return;
    indices_reverse(&(Indices){legs->items + candidate.first_leg, candidate.leg_count, 0});
    buffer_add(&harvest->candidates, &candidate, sizeof candidate);
    had_memory(sweep->pass, !harvest->candidates.failed);
}

static void note_end(Sweep *sweep, uint32_t node, const Front *whole) {
    Pass *pass = sweep->pass;
    bool is_negative = false;
    for (uint32_t k = 0; k < label_count(&whole->labels); k++)
        is_negative |= labels_in(&whole->labels)[k].score < 0;
    if (pass->cleared && !is_negative && !sweep->has_dropped && !pass->is_over)
        pass->cleared[slot_of(pass, node, sweep->base)] = true;
    if ((sweep->negative_ends += is_negative) <= MANY_NEGATIVE_ENDS * pass->network->count) return;
    sweep->width = quick_widths[QUICK_LEVELS - 1].labels;
    sweep->rest_width = REST_CLASSES * quick_widths[QUICK_LEVELS - 1].resting;
}

/* No more duties can end with that flight. */
static void land(Sweep *sweep, uint32_t node) {
    Arrivals *arrivals = arrivals_at(sweep, node);
    for (uint32_t k = 0; k < label_count(&arrivals->resting.labels); k++)
        begin_rest(sweep, labels_in(&arrivals->resting.labels) + k,
                   sweep->pass->network->nodes[node].flight.to);
    if (sweep->pass->prices->wants_proof) note_end(sweep, node, &arrivals->whole);
    for (uint32_t k = 0; k < label_count(&arrivals->whole.labels); k++)
        harvest(sweep, labels_in(&arrivals->whole.labels) + k);
    empty_front(&arrivals->resting);
    empty_front(&arrivals->whole);
}

/* ---- Departing ---- */

/* `best` has the least of the starters' weights in each blend, and so rules out most duties for all
 * of them at once. */
static inline void take_duty(Sweep *sweep, NextDuty *duty, const Lanes *best) {
    const Pass *pass = sweep->pass;
    const Starter *starters = BUFFER_ITEMS(&sweep->starters, Starter);
    const Lanes *ending = bounds_at(pass, pass->ending, duty->last, sweep->base);
    Lanes own, weights;
    weigh_duty(&own, &pass->blends, sweep->limits.rules, duty->arc,
               pass->prices->credit_prices[sweep->base]);
    weights = own + *best;
    if (least_cost(&pass->blends, &weights, ending, &sweep->ruled_out[LANE_COUNT]) >= 0) return;
    for (size_t k = 0; k < BUFFER_COUNT(&sweep->starters, Starter); k++) {
        Lanes ruled_out = *ruled_out_for(sweep, starters[k].resources, 0);
        weights = own + starters[k].weights;
        bool may_end = weights[0] + ending[0][0] < 0;
        ruled_out[0] = INFINITY;
        float bound = least_cost(&pass->blends, &weights, ending, &ruled_out);
        if (may_end || bound < smaller(0, arrivals_at(sweep, duty->last)->resting.cutoff))
            arrive(sweep, &starters[k], duty, bound);
    }
}

/* Whether any of the stop's duties could suit a starter. It takes each kind of pay from the duty
 * that is best by it, and so rules out most stops at the cost of one duty. */
static inline bool is_worth_a_look(const Sweep *sweep, const Stop *stop, const Lanes *best) {
    const Pass *pass = sweep->pass;
    const PairingRules *rules = sweep->limits.rules;
    const DutyLabel *labels = BUFFER_ITEMS(&sweep->search->labels, DutyLabel);
    double elapsed = pass->network->nodes[stop->node].flight.arrives - sweep->search->limits.report;
    PairingValue least = {INFINITY, INFINITY};
    for (uint32_t k = stop->first; k < stop->end; k++) {
        DutyCost cost = labels[k].resources.cost;
        double value = cost.value + pass->prices->credit_prices[sweep->base] * cost.credit;
        double pay = duty_pay(rules, cost.credit, elapsed + rules->debriefing);
        least.by_away = smaller(least.by_away, value);
        least.by_duties = smaller(least.by_duties, value + rules->minute_cost * pay);
    }
    Lanes weights;
    double minutes = elapsed - rules->briefing;
    weigh(&weights, &pass->blends, value_at(rules, least, minutes), minutes);
    weights += *best;
    return least_cost(&pass->blends, &weights,
                      bounds_at(pass, pass->ending, stop->node, sweep->base),
                      &sweep->ruled_out[LANE_COUNT]) < 0;
}

/* Those of the search that has just ended, from its stop `first` on. */
static void take_found_duties(Sweep *sweep, size_t first, const Lanes *best) {
    const DutySearch *search = sweep->search;
    const Stop *stops = BUFFER_ITEMS(&search->stops, Stop);
    sweep->has_dropped |= search->has_dropped;
    if (!note_search(sweep->pass, search)) return;
    for (size_t s = first; s < BUFFER_COUNT(&search->stops, Stop); s++) {
        if (!is_worth_a_look(sweep, &stops[s], best)) continue;
        for (uint32_t label = stops[s].first; label < stops[s].end; label++) {
            DutyArc arc;
            NextDuty duty = {&arc, search->limits.origin, stops[s].node, .label = label};
            if (close_duty(search, duty.last, label, &arc)) take_duty(sweep, &duty, best);
        }
    }
}

static void take_kept_duties(Sweep *sweep, uint32_t node, const Lanes *best) {
    const KeptDuties *kept = &sweep->pass->kept[slot_of(sweep->pass, node, sweep->base)];
    uint32_t origin = sweep->pass->network->nodes[node].flight.from;
    for (size_t k = 0; k < BUFFER_COUNT(&kept->duties, KeptDuty); k++) {
        const KeptDuty *duty = BUFFER_ITEMS(&kept->duties, KeptDuty) + k;
        take_duty(sweep,
                  &(NextDuty){&duty->arc, origin, duty->last, &kept->legs, duty->first_leg,
                              .leg_count = duty->leg_count},
                  best);
    }
}

static void depart(Sweep *sweep, uint32_t node) {
    Pass *pass = sweep->pass;
    choose_starters(sweep, node);
    if (pass->network->nodes[node].flight.from == sweep->home) start_from_base(sweep, node);
    if (!had_memory(pass, !sweep->starters.failed) || !sweep->starters.size) return;
    Lanes best = LANES_OF(INFINITY);
    for (size_t k = 0; k < BUFFER_COUNT(&sweep->starters, Starter); k++)
        lower_lanes(&best, &BUFFER_ITEMS(&sweep->starters, Starter)[k].weights);
    if (pass->widths.stops) {
        take_kept_duties(sweep, node, &best);
    } else {
        DutyQuery query = own_query(sweep);
        find_duties(sweep->search, &query, node, sweep->home);
        take_found_duties(sweep, 0, &best);
    }
}

static void start_crew(Sweep *sweep, uint32_t crew) {
    PairingResources earlier;
    if (!resume_crew(sweep, crew, &earlier)) return;
    Starter starter = {.label = NO_LABEL, .crew = crew};
    starter_init(sweep, &starter, &earlier,
                 sweep->search->limits.report + sweep->limits.rules->briefing);
    sweep->starters.size = 0;
    buffer_add(&sweep->starters, &starter, sizeof starter);
    if (had_memory(sweep->pass, !sweep->starters.failed))
        take_found_duties(sweep, 1, &starter.weights);
}

/* ---- A sweep ---- */

void sweep_free(Sweep *sweep) {
    if (!sweep) return;
    for (uint32_t k = 0; sweep->arrivals && k < sweep->ring; k++) {
        buffer_free(&sweep->arrivals[k].resting.labels);
        buffer_free(&sweep->arrivals[k].whole.labels);
    }
    for (size_t k = 0; sweep->hotels && k < sweep->hotel_count; k++) buffer_free(&sweep->hotels[k]);
    buffer_free(&sweep->rested);
    buffer_free(&sweep->starters);
    buffer_free(&sweep->first_resources);
    indices_free(&sweep->called);
    indices_free(&sweep->legs);
    free(sweep->arrivals);
    free(sweep->ready);
    free(sweep->hotels);
    free(sweep);
}

static Sweep *sweep_new(const Network *network) {
    Sweep *sweep = calloc(1, sizeof *sweep);
    if (!sweep) return NULL;
    for (sweep->ring = 1; sweep->ring <= network->longest_duty;) sweep->ring *= 2;
    sweep->hotel_count = (size_t)network->timetable->airport_count * REST_CLASSES;
    sweep->arrivals = calloc(sweep->ring, sizeof(Arrivals));
    sweep->ready = calloc(network->count + (size_t)1, sizeof(uint32_t));
    sweep->hotels = calloc(sweep->hotel_count + 1, sizeof(Buffer));
    pairing_limits_init(&sweep->limits, network->timetable->rules);
    for (unsigned allowed = 0; allowed <= LANE_COUNT; allowed++)
        for (unsigned k = 0; k < LANE_COUNT; k++)
            sweep->ruled_out[allowed][k] = k < allowed ? -INFINITY : INFINITY;
    if (sweep->arrivals && sweep->ready && sweep->hotels) return sweep;
    sweep_free(sweep);
    return NULL;
}

static void begin_sweep(Sweep *sweep, Pass *pass, DutySearch *search, uint32_t base) {
    sweep->pass = pass;
    sweep->search = search;
    sweep->base = base;
    sweep->home = pass->network->timetable->bases[base];
    sweep->width = pass->widths.labels;
    sweep->rest_width = pass->widths.resting;
    sweep->has_dropped = pass->bounds_are_inexact;
    sweep->negative_ends = 0;
    sweep->rested.size = sweep->bytes = sweep->legs.count = sweep->called.count = 0;
    for (uint32_t k = 0; k < sweep->ring; k++) {
        empty_front(&sweep->arrivals[k].resting);
        empty_front(&sweep->arrivals[k].whole);
    }
    for (size_t k = 0; k < sweep->hotel_count; k++) sweep->hotels[k].size = 0;
    memset(sweep->ready, 0xFF, pass->network->count * sizeof *sweep->ready);
}

/* False if the pass is over. */
static bool count_bytes(Sweep *sweep) {
    Pass *pass = sweep->pass;
    const Harvest *found = &pass->harvests[sweep->base];
    size_t bytes = sweep->rested.size + found->candidates.size +
                   ((size_t)sweep->legs.count + found->legs.count) * sizeof(Leg);
    atomic_fetch_add(&pass->bytes, bytes - sweep->bytes);
    if (pass->bytes > pass->most_bytes) give_up(pass);
    sweep->bytes = bytes;
    return look_for_stop(pass);
}

VECTORIZED void sweep_base(Pass *pass, Workspace *workspace, uint32_t base) {
    const Timetable *timetable = pass->network->timetable;
    if (!workspace->sweep) workspace->sweep = sweep_new(pass->network);
    Sweep *sweep = workspace->sweep;
    if (!had_memory(pass, sweep)) return;
    begin_sweep(sweep, pass, &workspace->search, base);
    for (uint32_t crew = 0; crew < timetable->crew_count; crew++)
        if (timetable->crews[crew].base == base && crew_is_open(pass, crew) && count_bytes(sweep))
            start_crew(sweep, crew);
    for (uint32_t node = pass->first; node < pass->end && !pass->is_over; node++) {
        if ((pass->prices->wants_proof || node % STOP_STRIDE == 0) && !count_bytes(sweep)) break;
        if (node + PREFETCH_NODES < pass->end)
            prefetch_duties(&pass->kept[slot_of(pass, node + PREFETCH_NODES, base)]);
        depart(sweep, node);
        land(sweep, node);
    }
    pass->work += (pass->end - pass->first) * (200 + 150 * (uint64_t)pass->blends.count) +
                  400 * (uint64_t)label_count(&sweep->rested);
}
