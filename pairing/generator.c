/* Runs a pass of the search on several threads, and hands over its pairings. */
#include "pairing/search.h"
#include "solver/isud.h"
#include "util/indices.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

/* The quick searches. A wider one takes over for good once the last finds little. */
static const Widths quick_widths[] = {{2, 1, 2, 2}, {3, 2, 2, 4}, {6, 3, 3, INFINITY}};
static const Widths proof_widths = {512, 512, UINT32_MAX, INFINITY};
/* Passes take turns with these, since each finds what the others miss. */
static const double rest_shares[] = {0.8, 0.4, 0.1};

/* The quick searches are linear in the flights. A proof is given up at this size, and the search
 * for all pairings within a gap much sooner at first, since it ends only for a small timetable or
 * gap. */
enum { MOST_PROOF_BYTES = 400 << 20, FIRST_GAP_BYTES = 8 << 20 };

/* New pairings for each flight, under which a search has found little. */
#define FEW_PAIRINGS 0.05
/* From one flight, or for one crew. More would be too much alike. */
enum { PAIRINGS_PER_START = 3, PAIRINGS_PER_CREW = 8 };

struct Generator {
    Search search;
    Workspace workspaces[ISUD_MAX_THREADS];
    unsigned width, passes;
    Indices legs; /* scratch */
};

/* ---- The network ---- */

static int compare_departures(const void *a, const void *b) {
    const Departure *first = a, *second = b;
    if (first->flight.departs != second->flight.departs)
        return first->flight.departs < second->flight.departs ? -1 : 1;
    return first->number < second->number ? -1 : 1;
}

/* The first departure at `time` or later. */
static uint32_t departure_from(const Search *search, double time) {
    uint32_t low = 0, high = search->count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (search->departures[middle].flight.departs < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void build_network(Search *search) {
    const Timetable *timetable = search->timetable;
    for (uint32_t k = 0; k < timetable->flight_count; k++)
        if (timetable->flights[k].departs >= timetable->now)
            search->departures[search->count++] =
                (Departure){.flight = timetable->flights[k], .number = k};
    qsort(search->departures, search->count, sizeof(Departure), compare_departures);
    uint32_t *start = search->airport_start;
    double rest = search->rules->min_rest + duty_margin(search->rules) - 2 * RULE_TOLERANCE;
    for (uint32_t k = 0; k < search->count; k++) {
        Departure *departure = &search->departures[k];
        uint32_t rested = departure_from(search, departure->flight.arrives + rest);
        departure->first_rest = rested > k ? rested : k + 1;
        start[departure->flight.from + 2]++;
    }
    for (uint32_t k = 0; k < timetable->airport_count; k++) start[k + 2] += start[k + 1];
    for (uint32_t k = 0; k < search->count; k++)
        search->by_airport[start[search->departures[k].flight.from + 1]++] = k;
}

Generator *generator_new(const Timetable *timetable) {
    Generator *generator = calloc(1, sizeof *generator);
    if (!generator) return NULL;
    Search *search = &generator->search;
    size_t flights = timetable->flight_count + (size_t)1, bases = timetable->base_count + (size_t)1;
    search->timetable = timetable;
    search->gap_bytes = FIRST_GAP_BYTES;
    search->rules = &timetable->rules;
    search->departures = calloc(flights, sizeof *search->departures);
    search->by_airport = calloc(flights, sizeof *search->by_airport);
    search->airport_start = calloc(timetable->airport_count + (size_t)2, sizeof(uint32_t));
    search->tails = calloc((flights + timetable->crew_count) * bases, sizeof *search->tails);
    search->endings = calloc((flights + timetable->crew_count) * bases, sizeof *search->endings);
    if (!search->departures || !search->by_airport || !search->airport_start || !search->tails ||
        !search->endings) {
        generator_free(generator);
        return NULL;
    }
    build_network(search);
    return generator;
}

void generator_free(Generator *generator) {
    if (!generator) return;
    for (Workspace *workspace = generator->workspaces;
         workspace < generator->workspaces + ISUD_MAX_THREADS; workspace++) {
        buffer_free(&workspace->duties);
        buffer_free(&workspace->stops);
        free(workspace->last_stop);
        free_tails(workspace);
    }
    free(generator->search.departures);
    free(generator->search.by_airport);
    free(generator->search.airport_start);
    free(generator->search.tails);
    free(generator->search.endings);
    indices_free(&generator->legs);
    free(generator);
}

/* ---- A pass ---- */

/* Threads take the departures in turn, so what one waits for is already another's work. */
static bool await(Search *search, const atomic_bool *ready) {
    while (!*ready && !search->is_over) sched_yield();
    return *ready;
}

/* All departures from `*finished` on have their tails. */
static void search_departure(Workspace *workspace, uint32_t number, uint32_t *finished) {
    Search *search = workspace->search;
    Departure *departure = &search->departures[number];
    const Flight *flight = &departure->flight;
    uint32_t bases = search->timetable->base_count;
    for (; *finished > departure->first_rest; --*finished)
        if (!await(search, &search->departures[*finished - 1].has_tails)) return;
    size_t first = (size_t)number * bases;
    for (uint32_t base = 0; base < bases; base++)
        search->endings[first + base] = find_endings(
            workspace, flight, base, search->before ? search->after + first + base : NULL);
    departure->has_endings = true;
    find_duties(workspace, number);
    for (size_t k = 0; k < BUFFER_COUNT(&workspace->stops, Stop); k++) {
        uint32_t last = BUFFER_ITEMS(&workspace->stops, Stop)[k].departure;
        if (!await(search, &search->departures[last].has_endings)) return;
    }
    Origin origin = {.pairing_start = flight->departs};
    for (uint32_t base = 0; base < bases; base++) {
        origin.heads = search->before ? search->before + first + base : NULL;
        search->tails[first + base] =
            find_tails(workspace, &origin, base, flight->from == search->timetable->bases[base]);
    }
    departure->has_tails = true;
}

static void *search_departures(void *argument) {
    Workspace *workspace = argument;
    Search *search = workspace->search;
    uint32_t finished = search->end;
    for (uint32_t k; !search->is_over && (k = search->next++) < search->end - search->first;) {
        give_up_if_stopping(search);
        search_departure(workspace, search->end - 1 - k, &finished);
    }
    return NULL;
}

static bool prepare_workspace(Workspace *workspace, Search *search) {
    size_t size = (search->timetable->airport_count + (size_t)1) * sizeof(uint32_t);
    workspace->search = search;
    forget_tails(workspace);
    if (!workspace->last_stop && (workspace->last_stop = malloc(size)))
        memset(workspace->last_stop, 0xFF, size);
    return workspace->last_stop;
}

static bool any_crew_is_open(const Search *search) {
    for (uint32_t crew = 0; crew < search->timetable->crew_count; crew++)
        if (!isnan(search->prices->crews[crew])) return true;
    return false;
}

/* A thread that cannot be started only makes the pass slower. */
static void run_pass(Generator *generator) {
    Search *search = &generator->search;
    pthread_t threads[ISUD_MAX_THREADS];
    unsigned count = 1;
    if (!had_memory(search, prepare_workspace(generator->workspaces, search))) return;
    if (search->prices->wants_proof)
        find_head_bounds(generator->workspaces,
                         any_crew_is_open(search) ? search->timetable->now + search->rules->max_away
                                                  : -INFINITY);
    for (; count < search->prices->threads && count < ISUD_MAX_THREADS; count++)
        if (!prepare_workspace(&generator->workspaces[count], search) ||
            pthread_create(&threads[count], NULL, search_departures, &generator->workspaces[count]))
            break;
    search_departures(generator->workspaces);
    while (--count) pthread_join(threads[count], NULL);
    free(search->before);
    search->before = NULL;
}

/* A quick search keeps to the open flights, and a day's rides before and after them. Returns how
 * many are open. */
static uint32_t prepare_pass(Search *search) {
    const PairingPrices *prices = search->prices;
    double earliest = INFINITY, latest = -INFINITY, sum = 0;
    uint32_t open = 0;
    for (uint32_t k = 0; k < search->count; k++) {
        Departure *departure = &search->departures[k];
        departure->has_endings = departure->has_tails = false;
        if (isnan(departure->dual = prices->flights[departure->number])) continue;
        earliest = fmin(earliest, departure->flight.departs);
        latest = departure->flight.departs;
        sum += fabs(departure->dual);
        open++;
    }
    search->beam = sum > 0 ? search->widths.beam * sum / open : INFINITY;
    if (any_crew_is_open(search)) {
        earliest = search->timetable->now;
        latest = fmax(latest, earliest + search->rules->max_away);
    }
    const double day = 1440;
    search->first = prices->wants_proof ? 0 : departure_from(search, earliest - day);
    search->end = prices->wants_proof ? search->count : departure_from(search, latest + day);
    if (search->end < search->first) search->end = search->first;
    search->highest_price = 0;
    for (uint32_t base = 0; base < search->timetable->base_count; base++)
        search->highest_price = fmax(search->highest_price, prices->credit_prices[base]);
    search->next = 0;
    search->bytes = 0;
    search->most_bytes = !prices->wants_proof ? SIZE_MAX
                         : prices->below > 0  ? search->gap_bytes
                                              : MOST_PROOF_BYTES;
    search->is_inexact = !prices->wants_proof;
    search->is_over = search->out_of_memory = false;
    return open;
}

/* ---- Its pairings ---- */

/* False if it flies nothing and brings no crew home, or without memory. */
static bool list_legs(Generator *generator, Legs earlier, const TailLabel *label) {
    Indices *legs = &generator->legs;
    bool ok = true, is_useful = earlier.count;
    legs->count = 0;
    for (uint32_t k = 0; ok && k < earlier.count; k++) ok = indices_add(legs, earlier.at[k]);
    for (; label->tail.duties; label = label->next)
        for (uint32_t k = 0; ok && k < label->legs.count; k++) {
            ok = indices_add(legs, label->legs.at[k]);
            is_useful |= !leg_is_deadhead(label->legs.at[k]);
        }
    return had_memory(&generator->search, ok) && is_useful;
}

/* `offset` is what the labels' reduced costs lack. Returns how many were new. */
static uint32_t hand_over(Generator *generator, TailLabels labels, double start, double offset,
                          FoundPairing pairing, uint32_t most) {
    Search *search = &generator->search;
    const PairingPrices *prices = search->prices;
    Legs earlier = pairing.legs;
    uint32_t taken = 0;
    give_up_if_stopping(search);
    for (uint32_t k = 0; k < labels.count && !search->is_over; k++) {
        pairing.reduced_cost = tail_reduced_cost(search->rules, &labels.at[k].tail, start) +
                               offset + prices->extra_cost;
        if (pairing.reduced_cost >= prices->below - (prices->wants_proof ? 0 : 1e-6)) continue;
        /* Labels were dropped on the strength of no pairing's being negative. */
        if (pairing.reduced_cost < 0) search->is_inexact = true;
        if (taken == most && search->is_inexact) break;
        if (!list_legs(generator, earlier, &labels.at[k])) continue;
        pairing.legs = (Legs){generator->legs.items, generator->legs.count};
        PairingReceipt receipt = search->sink->take(search->sink->context, &pairing);
        if (receipt == PAIRING_REFUSED) give_up(search);
        if (receipt == PAIRING_IS_NEW && taken < most) taken++;
    }
    return taken;
}

static uint32_t hand_over_new(Generator *generator) {
    const Search *search = &generator->search;
    const Timetable *timetable = search->timetable;
    uint32_t taken = 0, most = PAIRINGS_PER_START;
    uint32_t first =
        departure_from(search, timetable->now + search->rules->callout - RULE_TOLERANCE);
    for (uint32_t k = first > search->first ? first : search->first; k < search->end; k++)
        for (uint32_t base = 0; base < timetable->base_count; base++)
            if (search->departures[k].flight.from == timetable->bases[base])
                taken +=
                    hand_over(generator, search->tails[(size_t)k * timetable->base_count + base],
                              search->departures[k].flight.departs, 0,
                              (FoundPairing){.base = base, .crew = NO_CREW}, most);
    return taken;
}

/* Goes through a crew's legs so far, without judging them. Returns its last duty. */
static Duty replay(const Search *search, const Crew *crew, Origin *origin) {
    const Flight *flights = search->timetable->flights, *last = NULL;
    double price = search->prices->credit_prices[crew->base];
    Duty duty = {0};
    *origin = (Origin){0};
    for (uint32_t k = 0; k < crew->flown.count; k++) {
        const Flight *flight = &flights[leg_flight(crew->flown.at[k])];
        if (!last) origin->pairing_start = origin->duty_start = flight->departs;
        if (last && gap_is_rest(search->rules, flight->departs - last->arrives)) {
            origin->earlier = tail_with_duty(search->rules, &origin->earlier, &duty, price);
            origin->duty_start = flight->departs;
            duty = (Duty){0};
        }
        duty = duty_with_leg(search->rules, duty, flight->arrives - flight->departs,
                             leg_is_deadhead(crew->flown.at[k]), 0);
        last = flight;
    }
    return duty;
}

static uint32_t bring_crew_home(Generator *generator, uint32_t number) {
    Search *search = &generator->search;
    Workspace *workspace = generator->workspaces;
    const Timetable *timetable = search->timetable;
    const Crew *crew = &timetable->crews[number];
    const Flight *last = &timetable->flights[leg_flight(crew->flown.at[crew->flown.count - 1])];
    TailLabels *endings =
        search->endings + ((size_t)search->count + number) * timetable->base_count;
    Origin origin;
    Duty duty = replay(search, crew, &origin);
    endings[crew->base] = find_endings(workspace, last, crew->base, NULL);
    continue_duty(workspace, &duty, origin.duty_start, last, endings);
    double offset = origin.earlier.value - search->prices->crews[number] +
                    (origin.earlier.duties ? search->rules->layover_cost : 0);
    return hand_over(generator, find_tails(workspace, &origin, crew->base, true),
                     origin.pairing_start, offset,
                     (FoundPairing){crew->flown, crew->base, number, 0}, PAIRINGS_PER_CREW);
}

GeneratorResult generate_pairings(Generator *generator, const PairingPrices *prices,
                                  const PairingSink *sink) {
    Search *search = &generator->search;
    search->prices = prices;
    search->sink = sink;
    search->widths = prices->wants_proof ? proof_widths : quick_widths[generator->width];
    search->rest_share = rest_shares[generator->passes++ % COUNT_OF(rest_shares)];
    uint32_t open = prepare_pass(search);
    run_pass(generator);
    uint32_t taken = search->is_over ? 0 : hand_over_new(generator);
    for (uint32_t crew = 0; crew < search->timetable->crew_count && !search->is_over; crew++)
        if (!isnan(prices->crews[crew])) taken += bring_crew_home(generator, crew);
    if (!prices->wants_proof && 2 * open > search->count && taken < FEW_PAIRINGS * open &&
        generator->width + 1 < COUNT_OF(quick_widths))
        generator->width++;
    if (prices->below > 0 && search->bytes > search->gap_bytes &&
        2 * search->gap_bytes <= MOST_PROOF_BYTES)
        search->gap_bytes *= 2;
    if (search->out_of_memory) return GENERATOR_OUT_OF_MEMORY;
    return search->is_inexact ? GENERATED_SOME : GENERATED_ALL;
}
