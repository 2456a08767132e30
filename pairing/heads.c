/* Lower bounds on the first duties of a pairing, by which a search for a proof drops most tails.
 * Pay is the greater of two sums, so it is at least any blend of them. For one blend costs simply
 * add up, and the best way from a base to each flight is a shortest path. */
#include "pairing/search.h"

#include <math.h>
#include <stdlib.h>

static HeadBounds *bounds_at(const Search *search, HeadBounds *all, uint32_t departure) {
    return all + (size_t)departure * search->timetable->base_count;
}

/* `rise` is 1 if a duty is added. */
static inline void lower(HeadBounds *to, const HeadBounds *from, const double *added,
                         unsigned rise) {
    for (unsigned k = 0; k + rise < HEAD_DUTIES; k++)
        for (unsigned blend = 0; blend < BLENDS; blend++) {
            double value = from->least[k][blend] + added[blend],
                   *least = &to->least[k + rise][blend];
            *least = value < *least ? value : *least;
        }
}

static void fill(HeadBounds *bounds, double value) {
    for (unsigned k = 0; k < HEAD_DUTIES; k++)
        for (unsigned blend = 0; blend < BLENDS; blend++) bounds->least[k][blend] = value;
}

static void add_duties(Workspace *workspace, uint32_t first, uint32_t base) {
    const Search *search = workspace->search;
    const DutyLabel *duties = BUFFER_ITEMS(&workspace->duties, DutyLabel);
    const Stop *stop = BUFFER_ITEMS(&workspace->stops, Stop);
    for (size_t left = BUFFER_COUNT(&workspace->stops, Stop); left--; stop++) {
        double added[BLENDS];
        for (unsigned blend = 0; blend < BLENDS; blend++) {
            added[blend] = INFINITY;
            for (uint32_t k = stop->first; k < stop->end; k++)
                added[blend] =
                    fmin(added[blend], blended_duty(search->rules, &duties[k].duty,
                                                    search->prices->credit_prices[base], blend));
        }
        lower(bounds_at(search, search->after, stop->departure) + base,
              bounds_at(search, search->before, first) + base, added, 1);
    }
}

static void pass_on(Workspace *workspace, uint32_t number) {
    const Search *search = workspace->search;
    const Flight *flight = &search->departures[number].flight;
    static const double nothing[BLENDS];
    find_duties(workspace, number);
    for (uint32_t base = 0; base < search->timetable->base_count; base++) {
        HeadBounds *before = bounds_at(search, search->before, number) + base;
        for (unsigned k = 0; flight->from == search->timetable->bases[base] && k < HEAD_DUTIES; k++)
            for (unsigned blend = 0; blend < BLENDS; blend++)
                before->least[k][blend] = fmin(
                    before->least[k][blend], blended_start(search->rules, flight->departs, blend));
        add_duties(workspace, number, base);
        for (Places next = departures_after_rest(search, flight); next.first < next.end;
             next.first++)
            lower(bounds_at(search, search->before, search->by_airport[next.first]) + base,
                  bounds_at(search, search->after, number) + base, nothing, 0);
    }
}

void find_head_bounds(Workspace *workspace, double crews_until) {
    Search *search = workspace->search;
    size_t bases = search->timetable->base_count, count = search->count * bases;
    search->bytes += 2 * count * sizeof(HeadBounds);
    if (search->bytes > search->most_bytes) {
        give_up(search);
        return;
    }
    search->before = calloc(2 * count + 1, sizeof(HeadBounds));
    if (!had_memory(search, search->before)) return;
    search->after = search->before + count;
    for (size_t k = 0; k < 2 * count; k++) fill(&search->before[k], INFINITY);
    for (uint32_t k = 0; k < search->count && !search->is_over; k++) {
        give_up_if_stopping(search);
        pass_on(workspace, k);
    }
    for (size_t k = 0; k < 2 * count; k++)
        if (search->departures[k % count / bases].flight.departs <= crews_until)
            fill(&search->before[k], -INFINITY);
}
