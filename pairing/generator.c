/* Sets up each pass of the search, and chooses how wide it is. */
#include "pairing/draft/draft.h"
#include "pairing/search/cleared.h"
#include "pairing/search/handover.h"
#include "solver/isud.h"

#include <stdlib.h>

/* The quick passes are linear in the flights. A proof is given up when its labels reach this size,
 * and the search for all pairings within a gap much sooner at first, since it ends only for a small
 * timetable or gap. */
enum { MOST_PROOF_BYTES = 400 << 20, FIRST_GAP_BYTES = 8 << 20 };

struct Generator {
    Network network;
    Pass pass;
    Workspace workspaces[ISUD_MAX_THREADS];
    Draft drafts[ISUD_MAX_THREADS];
    Handover handover;
    Cleared cleared;
    Buffer bounds, day_sums;
    bool has_kept;    /* duties for the flights that are open now */
    size_t gap_bytes; /* for the next search within a gap */
};

Generator *generator_new(const Timetable *timetable) {
    Generator *generator = calloc(1, sizeof *generator);
    if (!generator) return NULL;
    Pass *pass = &generator->pass;
    size_t flights = timetable->flight_count + (size_t)1, bases = timetable->base_count + (size_t)1;
    generator->gap_bytes = FIRST_GAP_BYTES;
    pass->network = &generator->network;
    pass->duals = calloc(flights, sizeof *pass->duals);
    pass->kept = calloc(flights * bases, sizeof *pass->kept);
    pass->harvests = calloc(bases, sizeof *pass->harvests);
    if (network_init(&generator->network, timetable) && pass->duals && pass->kept && pass->harvests)
        return generator;
    generator_free(generator);
    return NULL;
}

void generator_free(Generator *generator) {
    if (!generator) return;
    Pass *pass = &generator->pass;
    for (Workspace *workspace = generator->workspaces;
         workspace < generator->workspaces + ISUD_MAX_THREADS; workspace++) {
        duty_search_free(&workspace->search);
        buffer_free(&workspace->weights);
        sweep_free(workspace->sweep);
    }
    for (uint32_t k = 0; pass->harvests && k < generator->network.timetable->base_count; k++) {
        buffer_free(&pass->harvests[k].candidates);
        indices_free(&pass->harvests[k].legs);
    }
    for (size_t k = 0; pass->kept && k < slot_of(pass, generator->network.count, 0); k++) {
        buffer_free(&pass->kept[k].duties);
        indices_free(&pass->kept[k].legs);
    }
    free(pass->duals);
    free(pass->kept);
    free(pass->harvests);
    network_free(&generator->network);
    for (size_t k = 0; k < COUNT_OF(generator->drafts); k++) draft_free(&generator->drafts[k]);
    cleared_free(&generator->cleared);
    handover_free(&generator->handover);
    buffer_free(&generator->bounds);
    buffer_free(&generator->day_sums);
    free(generator);
}

/* ---- The prices of a round ---- */

/* The flights that may be flown. */
typedef struct {
    uint32_t count;
    double earliest, latest; /* departures */
    double dual_size;        /* the mean */
} OpenFlights;

static OpenFlights take_duals(Generator *generator) {
    Pass *pass = &generator->pass;
    OpenFlights open = {0, INFINITY, -INFINITY, 0};
    for (uint32_t k = 0; k < generator->network.count; k++) {
        const Node *node = &generator->network.nodes[k];
        double dual = node->flight.deadhead_only ? NAN : pass->prices->flights[node->number];
        if (isnan(dual) != isnan(pass->duals[k])) generator->has_kept = false;
        if (isnan(pass->duals[k] = dual)) continue;
        open.earliest = smaller(open.earliest, node->flight.departs);
        open.latest = node->flight.departs;
        open.dual_size += (fabs(dual) - open.dual_size) / ++open.count;
    }
    return open;
}

static bool any_crew_is_open(const Pass *pass) {
    for (uint32_t crew = 0; crew < pass->network->timetable->crew_count; crew++)
        if (crew_is_open(pass, crew)) return true;
    return false;
}

/* A pairing flies an open flight or has an open crew, and lies within max_away of that. A quick
 * pass allows only a day's rides before and after the open flights. */
static void choose_nodes(Generator *generator, OpenFlights open) {
    Pass *pass = &generator->pass;
    const Network *network = pass->network;
    double max_away = network->timetable->rules->own.max_away;
    double margin = pass->prices->wants_proof ? max_away + 1 : DAY_MINUTES;
    if (any_crew_is_open(pass)) {
        open.earliest = network->timetable->now;
        open.latest =
            larger(open.latest, open.earliest + (pass->prices->wants_proof ? 0 : max_away));
    }
    uint32_t first = node_from(network, open.earliest - margin);
    uint32_t end = node_from(network, open.latest + margin);
    if (end < first) end = first;
    if (first != pass->first || end != pass->end) generator->has_kept = false;
    pass->first = first;
    pass->end = end;
}

static bool sum_days(Generator *generator) {
    Pass *pass = &generator->pass;
    size_t bases = pass->network->timetable->base_count, days = pass->prices->day_count;
    if (!buffer_reserve(&generator->day_sums, bases * (days + 1) * sizeof(double))) return false;
    double *sum = pass->day_sums = BUFFER_ITEMS(&generator->day_sums, double);
    for (size_t base = 0; base < bases; base++, sum += days + 1) {
        sum[0] = 0;
        for (size_t day = 0; day < days; day++)
            sum[day + 1] = sum[day] + pass->prices->day_prices[base * days + day];
    }
    return true;
}

/* ---- A pass ---- */

static bool make_room(Generator *generator, unsigned threads) {
    Pass *pass = &generator->pass;
    size_t count = slot_of(pass, pass->network->count, 0) * pass->blends.count;
    if (!buffer_reserve(&generator->bounds, 3 * count * sizeof(Lanes))) return false;
    pass->starting = BUFFER_ITEMS(&generator->bounds, Lanes);
    pass->ending = pass->starting + count;
    pass->waiting = pass->ending + count;
    for (unsigned k = 0; k < threads; k++) {
        DutySearch *search = &generator->workspaces[k].search;
        if (search->network || duty_search_init(search, pass->network)) continue;
        duty_search_free(search);
        *search = (DutySearch){0};
        return false;
    }
    return true;
}

static void work(Member *member, void *context) {
    Generator *generator = context;
    Pass *pass = &generator->pass;
    Workspace *workspace = &generator->workspaces[member->number];
    find_bounds(pass, workspace, member);
    for (uint32_t base; next_task(member, pass->network->timetable->base_count, &base);)
        if (!pass->is_over) sweep_base(pass, workspace, base);
}

static unsigned thread_count(const Pass *pass) {
    unsigned threads = pass->prices->threads;
    return threads < 1 ? 1 : threads < ISUD_MAX_THREADS ? threads : ISUD_MAX_THREADS;
}

static void run_pass(Generator *generator, Widths widths, size_t most_bytes) {
    Pass *pass = &generator->pass;
    const PairingRules *rules = pass->network->timetable->rules;
    pass->widths = widths;
    pass->pay_share = choose_pay_share(rules, ++pass->turn);
    choose_blends(&pass->blends, rules, widths.blends, pass->dual_size);
    pass->most_bytes = most_bytes;
    pass->bytes = 0;
    pass->bounds_are_inexact = false;
    if (had_memory(pass, make_room(generator, thread_count(pass))))
        team_run(thread_count(pass), work, generator);
    hand_over(&generator->handover, pass, true);
}

static void search_quickly(Generator *generator) {
    Pass *pass = &generator->pass;
    unsigned effort = pass->prices->effort;
    if (!effort && !any_crew_is_open(pass)) {
        run_drafts(generator->drafts, pass, thread_count(pass));
        hand_over(&generator->handover, pass, false);
        return;
    }
    Widths widths = quick_widths[effort ? effort - 1 : 0];
    if (!generator->has_kept) widths.turns = 1;
    run_pass(generator, widths, SIZE_MAX);
    generator->has_kept = !pass->is_over;
}

static void search_for_bound(Generator *generator) {
    Pass *pass = &generator->pass;
    pass->cleared = cleared_ends(&generator->cleared, pass->network->timetable, pass->prices,
                                 slot_of(pass, pass->network->count, 0));
    if (had_memory(pass, pass->cleared)) run_pass(generator, proof_widths, MOST_PROOF_BYTES);
    pass->cleared = NULL;
}

static void search_within_gap(Generator *generator) {
    run_pass(generator, proof_widths, generator->gap_bytes);
    if (generator->pass.bytes > generator->gap_bytes &&
        2 * generator->gap_bytes <= MOST_PROOF_BYTES)
        generator->gap_bytes *= 2;
}

GeneratorResult generate_pairings(Generator *generator, const PairingPrices *prices,
                                  const PairingSink *sink) {
    Pass *pass = &generator->pass;
    pass->prices = prices;
    pass->sink = sink;
    pass->is_inexact = !prices->wants_proof;
    pass->is_over = pass->out_of_memory = false;
    OpenFlights open = take_duals(generator);
    pass->dual_size = open.dual_size;
    pass->work = 0;
    pass->number++;
    for (uint32_t base = 0; base < pass->network->timetable->base_count; base++) {
        buffer_clear(&pass->harvests[base].candidates);
        pass->harvests[base].legs.count = 0;
    }
    if (!sum_days(generator)) return GENERATOR_OUT_OF_MEMORY;
    choose_nodes(generator, open);
    if (!prices->wants_proof)
        search_quickly(generator);
    else if (prices->below > 0)
        search_within_gap(generator);
    else
        search_for_bound(generator);
    if (pass->out_of_memory) return GENERATOR_OUT_OF_MEMORY;
    return pass->is_inexact ? GENERATED_SOME : GENERATED_ALL;
}

uint64_t generator_work(const Generator *generator) { return generator->pass.work; }
