/* The duties that begin with one flight: labels that grow leg by leg. */
#include "pairing/search.h"

#include <math.h>

static inline DutyLabel *labels_of(const Workspace *workspace) {
    return BUFFER_ITEMS(&workspace->duties, DutyLabel);
}

static inline uint32_t label_count(const Workspace *workspace) {
    return (uint32_t)BUFFER_COUNT(&workspace->duties, DutyLabel);
}

/* The labels at one flight, which are the workspace's last. */
typedef struct {
    Search *search;
    DutyLabel *at;
    uint32_t count, worst;
    double time_left;
    double cutoff; /* no label with such a score is kept */
} DutyFront;

static inline bool makes_needless(const DutyFront *front, const Duty *a, const Duty *b) {
    const Search *search = front->search;
    return duty_excess(search->rules, a, b, search->highest_price) <= -search->prices->below &&
           duty_can_follow(search->rules, a, b, front->time_left);
}

static void insert(DutyFront *front, const DutyLabel *label) {
    uint32_t kept = 0, width = front->search->widths.duties;
    for (uint32_t k = 0; k < front->count; k++)
        if (makes_needless(front, &front->at[k].duty, &label->duty)) return;
    for (uint32_t k = 0; k < front->count; k++)
        if (!makes_needless(front, &label->duty, &front->at[k].duty))
            front->at[kept++] = front->at[k];
    front->count = kept < width ? kept + 1 : kept;
    front->at[kept < width ? kept : front->worst] = *label;
    front->cutoff = INFINITY;
    if (front->count < width) return;
    note_drop(front->search);
    front->worst = 0;
    for (uint32_t k = 1; k < width; k++)
        if (front->at[k].score > front->at[front->worst].score) front->worst = k;
    front->cutoff = front->at[front->worst].score;
}

static inline void extend(DutyFront *front, const DutyLabel *from, uint32_t previous,
                          const Departure *departure, bool deadhead) {
    const PairingRules *rules = front->search->rules;
    double minutes = departure->flight.arrives - departure->flight.departs;
    Duty duty = duty_with_leg(rules, from->duty, minutes, deadhead, departure->dual);
    double score = duty.value + rules->minute_cost * duty.credit;
    if (score < front->cutoff && duty_is_legal(rules, &duty))
        insert(front, &(DutyLabel){duty, score, previous, leg_of(departure->number, deadhead),
                                   from->deadheads + deadhead, false});
}

static inline void extend_both_ways(DutyFront *front, const DutyLabel *from, uint32_t previous,
                                    const Departure *departure) {
    if (!isnan(departure->dual)) extend(front, from, previous, departure, false);
    if (from->deadheads < front->search->widths.deadheads)
        extend(front, from, previous, departure, true);
}

static inline bool open_front(Workspace *workspace, DutyFront *front, double time_left) {
    Search *search = workspace->search;
    size_t size = search->widths.duties * sizeof(DutyLabel);
    if (workspace->duties.capacity <= workspace->duties.size + size &&
        !had_memory(search, buffer_reserve(&workspace->duties, size)))
        return false;
    *front = (DutyFront){search,  labels_of(workspace) + label_count(workspace), 0, 0, time_left,
                         INFINITY};
    return true;
}

static void close_front(Workspace *workspace, const DutyFront *front, const Flight *flight,
                        uint32_t departure, const TailLabels *endings) {
    if (!front->count) return;
    const Search *search = workspace->search;
    for (DutyLabel *b = front->at; b < front->at + front->count; b++)
        for (const DutyLabel *a = front->at; a < front->at + front->count; a++)
            b->only_goes_on |= a != b && !a->only_goes_on &&
                               whole_duty_excess(search->rules, &a->duty, &b->duty,
                                                 search->highest_price) <= -search->prices->below;
    uint32_t first = label_count(workspace), *last = &workspace->last_stop[flight->to];
    Stop stop = {flight->arrives, endings, departure, first, first + front->count, *last};
    uint32_t number = (uint32_t)BUFFER_COUNT(&workspace->stops, Stop);
    workspace->duties.size += front->count * sizeof(DutyLabel);
    buffer_add(&workspace->stops, &stop, sizeof stop);
    if (had_memory(workspace->search, !workspace->stops.failed)) *last = number;
}

static const TailLabels *endings_of(const Search *search, uint32_t departure) {
    return search->endings + (size_t)departure * search->timetable->base_count;
}

static void reach(Workspace *workspace, uint32_t next, double latest) {
    Search *search = workspace->search;
    const Departure *departure = &search->departures[next];
    const Flight *flight = &departure->flight;
    DutyFront front;
    if (!open_front(workspace, &front, latest - flight->arrives)) return;
    const Stop *stops = BUFFER_ITEMS(&workspace->stops, Stop);
    const DutyLabel *labels = labels_of(workspace);
    for (uint32_t s = workspace->last_stop[flight->from]; s != NO_LABEL; s = stops[s].previous) {
        double gap = flight->departs - stops[s].arrives;
        if (!gap_is_enough(search->rules, gap) || gap_is_rest(search->rules, gap) ||
            gap_is_too_long(search->rules, gap))
            continue;
        for (uint32_t k = stops[s].first; k < stops[s].end; k++)
            extend_both_ways(&front, &labels[k], k, departure);
    }
    close_front(workspace, &front, flight, next, endings_of(search, next));
}

/* The first stop is made, and lies at `airport`. */
static void reach_all(Workspace *workspace, uint32_t next, double latest, uint32_t airport) {
    const Search *search = workspace->search;
    for (; next < search->end && search->departures[next].flight.departs < latest; next++) {
        const Flight *flight = &search->departures[next].flight;
        if (workspace->last_stop[flight->from] != NO_LABEL && flight->arrives <= latest)
            reach(workspace, next, latest);
    }
    const Stop *stops = BUFFER_ITEMS(&workspace->stops, Stop);
    workspace->last_stop[airport] = NO_LABEL;
    for (size_t s = 1; s < BUFFER_COUNT(&workspace->stops, Stop); s++)
        workspace->last_stop[search->departures[stops[s].departure].flight.to] = NO_LABEL;
}

void find_duties(Workspace *workspace, uint32_t departure) {
    const Search *search = workspace->search;
    const Departure *first = &search->departures[departure];
    double latest = duty_latest_arrival(search->rules, first->flight.departs);
    DutyFront front;
    workspace->duties.size = workspace->stops.size = 0;
    if (first->flight.arrives > latest ||
        !open_front(workspace, &front, latest - first->flight.arrives))
        return;
    extend_both_ways(&front, &(DutyLabel){0}, NO_LABEL, first);
    close_front(workspace, &front, &first->flight, departure, endings_of(search, departure));
    reach_all(workspace, departure + 1, latest, first->flight.to);
}

void continue_duty(Workspace *workspace, const Duty *duty, double duty_start, const Flight *last,
                   const TailLabels *endings) {
    DutyFront front;
    workspace->duties.size = workspace->stops.size = 0;
    if (!open_front(workspace, &front, 0)) return;
    front.at[front.count++] = (DutyLabel){*duty, 0, NO_LABEL, NO_LABEL, 0, false};
    close_front(workspace, &front, last, NO_LABEL, endings);
    reach_all(workspace, workspace->search->first,
              duty_latest_arrival(workspace->search->rules, duty_start), last->to);
}
