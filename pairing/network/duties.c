#include "pairing/network/duties.h"

#include <stdlib.h>

/* A label that is ready for any departure from its airport. */
typedef struct {
    double score;
    uint32_t label, legs, flown;
    uint32_t end; /* the first node that it cannot wait for */
    uint32_t aircraft;
} Waiting;

typedef struct Lounge {
    Waiting *at; /* by ascending score */
    uint32_t count, capacity;
    bool is_reached;
} Lounge;

/* The stops that lead to a departure, as the heads of two lists. */
typedef struct Inbox {
    uint32_t changing; /* it is the first for which they are ready */
    uint32_t staying;  /* it has their aircraft */
} Inbox;

typedef struct {
    uint32_t stop, next;
} Link;

static inline DutyLabel *labels_of(const DutySearch *search) {
    return BUFFER_ITEMS(&search->labels, DutyLabel);
}

static inline const Stop *stops_of(const DutySearch *search) {
    return BUFFER_ITEMS(&search->stops, Stop);
}

static inline bool has_room(DutySearch *search, Buffer *buffer, size_t size) {
    if (buffer->size + size < buffer->capacity || buffer_reserve(buffer, size)) return true;
    search->out_of_memory = true;
    return false;
}

bool duty_search_init(DutySearch *search, const Network *network) {
    *search = (DutySearch){
        network, .lounges = calloc(network->timetable->airport_count + (size_t)1, sizeof(Lounge)),
        .inboxes = calloc(network->longest_duty + (size_t)1, sizeof(Inbox))};
    return search->lounges && search->inboxes;
}

void duty_search_free(DutySearch *search) {
    for (uint32_t k = 0; search->lounges && k < search->network->timetable->airport_count; k++)
        free(search->lounges[k].at);
    free(search->lounges);
    free(search->inboxes);
    buffer_free(&search->labels);
    buffer_free(&search->stops);
    buffer_free(&search->links);
}

/* ---- Waiting at an airport ---- */

static inline bool dominates(const DutySearch *search, const Waiting *a, const Waiting *b,
                             double time_left) {
    const DutyResources *first = &labels_of(search)[a->label].resources;
    const DutyResources *second = &labels_of(search)[b->label].resources;
    return a->end >= b->end && a->legs <= b->legs &&
           duty_cost_excess(&first->cost, &second->cost, search->query->worth) <=
               -search->query->margin &&
           duty_dominates(first, second, &search->limits, time_left);
}

static bool widen_lounge(DutySearch *search, Lounge *lounge) {
    uint32_t capacity = 2 * lounge->capacity + 8;
    Waiting *at = realloc(lounge->at, capacity * sizeof *at);
    if (at) *lounge = (Lounge){at, lounge->count, capacity, true};
    search->out_of_memory |= !at;
    return at;
}

static inline bool are_alike(const Waiting *a, const Waiting *b) {
    return a->legs == b->legs && a->flown == b->flown;
}

/* The best labels tend to have the most legs and the most flying, and may fit no further flight. So
 * each number of legs and deadheads has its own room. A label that dominates another never has a
 * higher score. */
static inline void admit(DutySearch *search, Lounge *lounge, Waiting new, double time_left) {
    uint32_t place = 0, alike = 0, width = search->query->widths.waiting;
    for (; place < lounge->count && lounge->at[place].score <= new.score; place++) {
        if (dominates(search, &lounge->at[place], &new, time_left)) return;
        if (are_alike(&lounge->at[place], &new) && ++alike == width) {
            search->has_dropped = true;
            return;
        }
    }
    if (lounge->count == lounge->capacity && !widen_lounge(search, lounge)) return;
    Waiting moving = new;
    for (uint32_t k = place; k < lounge->count; k++) {
        Waiting other = lounge->at[k];
        if (dominates(search, &new, &other, time_left)) continue;
        if (are_alike(&other, &new) && ++alike == width) {
            search->has_dropped = true;
            continue;
        }
        lounge->at[place++] = moving;
        moving = other;
    }
    lounge->at[place] = moving;
    lounge->count = place + 1;
}

static inline void enter_lounge(DutySearch *search, Lounge *lounge, uint32_t number) {
    const Node *nodes = search->network->nodes;
    const Link *links = BUFFER_ITEMS(&search->links, Link);
    double time_left = search->latest - nodes[number].flight.departs;
    uint32_t kept = 0;
    for (uint32_t k = 0; k < lounge->count; k++)
        if (lounge->at[k].end > number) lounge->at[kept++] = lounge->at[k];
    lounge->count = kept;
    for (uint32_t link = search->inboxes[number - search->first].changing; link != NO_LABEL;
         link = links[link].next) {
        const Stop *stop = &stops_of(search)[links[link].stop];
        const Node *last = &nodes[stop->node];
        uint32_t end = last->duty_end < search->end ? last->duty_end : search->end;
        for (uint32_t k = stop->first; k < stop->end; k++) {
            const DutyResources *duty = &labels_of(search)[k].resources;
            if (duty->duty_legs.count < search->limits.duty_legs.most)
                admit(search, lounge,
                      (Waiting){duty_score(search->query, duty->cost), k, duty->duty_legs.count,
                                duty->flown, end, last->flight.aircraft},
                      time_left);
        }
    }
}

/* ---- Taking a flight ---- */

/* Flying it, or riding on it. */
typedef struct {
    Step step;
    DutyCost cost;
    double score; /* INFINITY if it is not allowed */
    Leg leg;
} Way;

/* The labels of the stop that is being made, which follow all others. */
typedef struct {
    DutyLabel *at;
    uint32_t count, worst;
    double cutoff; /* no label with such a score is kept */
    Way ways[2];
} Boarding;

static inline bool open_stop(DutySearch *search, Boarding *boarding, uint32_t number) {
    const DutyQuery *query = search->query;
    const Node *node = &search->network->nodes[number];
    if (!has_room(search, &search->labels, query->widths.at_stop * sizeof(DutyLabel))) return false;
    boarding->at = labels_of(search) + BUFFER_COUNT(&search->labels, DutyLabel);
    boarding->count = boarding->worst = 0;
    boarding->cutoff = INFINITY;
    for (unsigned deadhead = 0; deadhead < 2; deadhead++) {
        DutyCost cost = leg_cost(search->limits.timetable->rules, &node->flight, deadhead,
                                 query->duals[number]);
        boarding->ways[deadhead] = (Way){step_of(&search->limits, &node->flight, deadhead), cost,
                                         isnan(cost.value) ? INFINITY : duty_score(query, cost),
                                         leg_of(node->number, deadhead)};
    }
    return true;
}

static inline void find_worst(DutySearch *search, Boarding *boarding) {
    search->has_dropped = true;
    boarding->cutoff = -INFINITY;
    for (uint32_t k = 0; k < boarding->count; k++) {
        double score = duty_score(search->query, boarding->at[k].resources.cost);
        if (score <= boarding->cutoff) continue;
        boarding->cutoff = score;
        boarding->worst = k;
    }
}

/* `score` is that of `from` with the charge for a change of aircraft. */
static inline void board(DutySearch *search, Boarding *boarding, const DutyResources *from,
                         uint32_t previous, double score, double charge) {
    const DutyWidths *widths = &search->query->widths;
    for (unsigned deadhead = 0; deadhead < 2; deadhead++) {
        const Way *way = &boarding->ways[deadhead];
        if (score + way->score >= boarding->cutoff ||
            (deadhead && from->duty_legs.count - from->flown >= widths->deadheads))
            continue;
        DutyResources duty = *from;
        duty_extend(&duty, &way->step, (DutyCost){way->cost.value + charge, way->cost.credit});
        if (!duty_is_feasible(&duty, &search->limits, way->step.elapsed, false)) continue;
        uint32_t place = boarding->count < widths->at_stop ? boarding->count++ : boarding->worst;
        boarding->at[place] = (DutyLabel){duty, previous, way->leg};
        if (boarding->count == widths->at_stop) find_worst(search, boarding);
    }
}

static inline void link_stop(DutySearch *search, uint32_t *head, uint32_t stop) {
    if (!has_room(search, &search->links, sizeof(Link))) return;
    uint32_t link = (uint32_t)BUFFER_COUNT(&search->links, Link);
    BUFFER_ITEMS(&search->links, Link)[link] = (Link){stop, *head};
    search->links.size += sizeof(Link);
    *head = link;
}

static inline void close_stop(DutySearch *search, uint32_t number, uint32_t count) {
    if (!count || !has_room(search, &search->stops, sizeof(Stop))) return;
    const Network *network = search->network;
    const Node *node = &network->nodes[number];
    uint32_t first = (uint32_t)BUFFER_COUNT(&search->labels, DutyLabel);
    uint32_t stop = (uint32_t)BUFFER_COUNT(&search->stops, Stop);
    BUFFER_ITEMS(&search->stops, Stop)[stop] = (Stop){number, first, first + count};
    search->stops.size += sizeof(Stop);
    search->labels.size += count * sizeof(DutyLabel);
    search->lounges[node->flight.to].is_reached = true;
    if (node->first_change < search->end && node->first_change < node->duty_end)
        link_stop(search, &search->inboxes[node->first_change - search->first].changing, stop);
    for (uint32_t k = node->first_stay; k < node->stays_end; k++)
        if (network->stays.items[k] < search->end)
            link_stop(search, &search->inboxes[network->stays.items[k] - search->first].staying,
                      stop);
}

static inline void take_flight(DutySearch *search, const Lounge *lounge, uint32_t number) {
    const Node *node = &search->network->nodes[number];
    double charge = search->limits.timetable->rules->aircraft_change_cost;
    Boarding boarding;
    if (!open_stop(search, &boarding, number)) return;
    const DutyLabel *labels = labels_of(search);
    const Link *links = BUFFER_ITEMS(&search->links, Link);
    double least = smaller(boarding.ways[0].score, boarding.ways[1].score) + charge;
    for (const Waiting *waiting = lounge->at;
         waiting < lounge->at + lounge->count && waiting->score + least < boarding.cutoff;
         waiting++)
        if (!node->is_stayed_on || waiting->aircraft != node->flight.aircraft)
            board(search, &boarding, &labels[waiting->label].resources, waiting->label,
                  waiting->score + charge, charge);
    for (uint32_t link = search->inboxes[number - search->first].staying; link != NO_LABEL;
         link = links[link].next) {
        const Stop *stop = &stops_of(search)[links[link].stop];
        for (uint32_t k = stop->first; k < stop->end; k++)
            board(search, &boarding, &labels[k].resources, k,
                  duty_score(search->query, labels[k].resources.cost), 0);
    }
    close_stop(search, number, boarding.count);
}

/* ---- A search ---- */

static void begin(DutySearch *search, const DutyQuery *query, uint32_t first) {
    search->query = query;
    search->labels.size = search->stops.size = search->links.size = 0;
    search->has_dropped = false;
    search->latest = latest_arrival(search->limits.timetable->rules, search->limits.report);
    uint32_t end = node_from(search->network, search->latest);
    search->first = first;
    search->end = end < query->end ? end : query->end;
    if (search->end > first) memset(search->inboxes, 0xFF, (search->end - first) * sizeof(Inbox));
}

VECTORIZED static void grow(DutySearch *search) {
    const Node *nodes = search->network->nodes;
    for (uint32_t number = search->first; number < search->end; number++) {
        Lounge *lounge = &search->lounges[nodes[number].flight.from];
        if (!lounge->is_reached) continue;
        enter_lounge(search, lounge, number);
        if (nodes[number].flight.arrives <= search->latest) take_flight(search, lounge, number);
    }
    for (size_t k = 0; k < BUFFER_COUNT(&search->stops, Stop); k++) {
        Lounge *lounge = &search->lounges[nodes[stops_of(search)[k].node].flight.to];
        lounge->count = 0;
        lounge->is_reached = false;
    }
}

void find_duties(DutySearch *search, const DutyQuery *query, uint32_t node, uint32_t home) {
    Boarding boarding;
    const Timetable *timetable = search->network->timetable;
    const Flight *first = &search->network->nodes[node].flight;
    duty_limits_init(&search->limits, timetable, first->from,
                     first->departs - timetable->rules->briefing, home);
    begin(search, query, node + 1);
    if (first->arrives > search->latest || !open_stop(search, &boarding, node)) return;
    board(search, &boarding, &(DutyResources){0}, NO_LABEL, 0, 0);
    close_stop(search, node, boarding.count);
    grow(search);
}

void continue_duty(DutySearch *search, const DutyQuery *query, uint32_t crew,
                   const DutyResources *so_far) {
    begin(search, query, 0);
    if (!has_room(search, &search->labels, sizeof(DutyLabel))) return;
    *labels_of(search) = (DutyLabel){*so_far, NO_LABEL, NO_LABEL};
    close_stop(search, crew_node(search->network, crew), 1);
    grow(search);
}

bool list_duty_legs(const DutySearch *search, uint32_t label, Indices *legs) {
    const DutyLabel *labels = labels_of(search);
    uint32_t first = legs->count;
    for (; label != NO_LABEL && labels[label].leg != NO_LABEL; label = labels[label].previous)
        if (!indices_add(legs, labels[label].leg)) return false;
    if (legs->count > first)
        indices_reverse(&(Indices){legs->items + first, legs->count - first, 0});
    return true;
}
