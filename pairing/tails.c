/* The ways home from a flight: labels that grow duty by duty, from the pairing's end. */
#include "pairing/search.h"

#include <math.h>
#include <stdlib.h>

enum { BLOCK_BYTES = 1 << 20, MOST_LENGTH = 6, CLASSES = 2 * (MOST_LENGTH + 1) };

/* ---- Memory that lasts for a pass ---- */

static void *keep(Workspace *workspace, size_t size) {
    Search *search = workspace->search;
    size = (size + 7) / 8 * 8;
    if (workspace->used + size > BLOCK_BYTES) {
        workspace->block++;
        workspace->used = 0;
        search->bytes += BLOCK_BYTES;
        if (search->bytes > search->most_bytes) give_up(search);
    }
    if (workspace->block == BUFFER_COUNT(&workspace->blocks, char *)) {
        char *block = buffer_reserve(&workspace->blocks, sizeof block) ? malloc(BLOCK_BYTES) : NULL;
        if (!had_memory(search, block)) return NULL;
        buffer_add(&workspace->blocks, (const void *)&block, sizeof block);
    }
    if (!had_memory(search, size <= BLOCK_BYTES)) return NULL;
    workspace->used += size;
    return BUFFER_ITEMS(&workspace->blocks, char *)[workspace->block] + workspace->used - size;
}

void forget_tails(Workspace *workspace) { workspace->block = workspace->used = 0; }

void free_tails(Workspace *workspace) {
    for (size_t k = 0; k < BUFFER_COUNT(&workspace->blocks, char *); k++)
        free(BUFFER_ITEMS(&workspace->blocks, char *)[k]);
    buffer_free(&workspace->blocks);
    buffer_free(&workspace->front);
}

/* ---- The labels that no other makes needless ---- */

/* A long tail may look best and yet fit behind nothing, and one with a long rest fits only
 * behind busy duties. So each class of them has its own room. */
typedef struct {
    Search *search;
    TailLabel *at;
    uint32_t count;
    double beam;            /* no label with such a score is kept */
    double cutoff[CLASSES]; /* no label of that class and such a score is kept */
} TailFront;

static inline uint32_t class_of(const PairingRules *rules, const Tail *tail, double start) {
    return 2 * (tail->duties < MOST_LENGTH ? tail->duties : MOST_LENGTH) +
           tail_is_idle(rules, tail, start);
}

static inline bool makes_needless(const Search *search, const Tail *a, const Tail *b) {
    return tail_can_follow(a, b) && tail_excess(search->rules, a, b) <= -search->prices->below;
}

/* Whether any first duties could make it a wanted pairing. The tail is legal. */
static inline bool may_be_wanted(const Search *search, const Tail *tail, const HeadBounds *heads) {
    const PairingRules *rules = search->rules;
    if (!heads) return true;
    double room = rules->max_duties - tail->duties;
    if (room >= HEAD_DUTIES) return true;
    double limit = search->prices->below - search->prices->extra_cost + 1e-4;
    for (unsigned blend = 0; blend < BLENDS; blend++)
        if (heads->least[(unsigned)room][blend] + blended_tail(rules, tail, blend) >= limit)
            return false;
    return true;
}

static bool open_front(Workspace *workspace, TailFront *front) {
    Search *search = workspace->search;
    size_t size = (CLASSES * (size_t)search->widths.tails + 1) * sizeof(TailLabel);
    if (!had_memory(search, buffer_reserve(&workspace->front, size))) return false;
    *front = (TailFront){search, BUFFER_ITEMS(&workspace->front, TailLabel), 0, INFINITY, {0}};
    for (unsigned k = 0; k < CLASSES; k++) front->cutoff[k] = INFINITY;
    return true;
}

/* The labels stay in order of score. */
static void insert(TailFront *front, const TailLabel *label) {
    Search *search = front->search;
    uint32_t place = 0, class = label->class, alike = 1;
    for (; place < front->count && front->at[place].score <= label->score; place++) {
        if (makes_needless(search, &front->at[place].tail, &label->tail)) return;
        alike += front->at[place].class == class;
    }
    uint32_t kept = place;
    double worst = label->score;
    for (uint32_t k = place; k < front->count; k++) {
        const TailLabel *other = &front->at[k];
        if (makes_needless(search, &label->tail, &other->tail)) continue;
        if (other->class == class) {
            if (alike == search->widths.tails) continue;
            alike++;
            worst = other->score;
        }
        front->at[kept++] = *other;
    }
    memmove(front->at + place + 1, front->at + place, (kept - place) * sizeof *label);
    front->at[place] = *label;
    front->count = kept + 1;
    front->beam = front->at[0].score + search->beam;
    while (front->at[front->count - 1].score > front->beam) front->count--;
    if (alike < search->widths.tails) return;
    front->cutoff[class] = worst;
    note_drop(search);
}

static TailLabel *keep_front(Workspace *workspace, const TailFront *front) {
    TailLabel *kept = keep(workspace, front->count * sizeof *kept);
    return kept ? memcpy(kept, front->at, front->count * sizeof *kept) : NULL;
}

/* ---- After a rest ---- */

/* The first of the airport's departures that leaves too long a gap, or else a whole rest. */
static uint32_t first_with_gap(const Search *search, const Flight *flight, bool too_long) {
    const PairingRules *rules = search->rules;
    uint32_t low = search->airport_start[flight->to], high = search->airport_start[flight->to + 1];
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        double gap =
            search->departures[search->by_airport[middle]].flight.departs - flight->arrives;
        if (too_long ? gap_is_too_long(rules, gap)
                     : gap_is_rest(rules, gap) && gap_is_enough(rules, gap))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

Places departures_after_rest(const Search *search, const Flight *flight) {
    return (Places){first_with_gap(search, flight, false), first_with_gap(search, flight, true)};
}

TailLabels find_endings(Workspace *workspace, const Flight *flight, uint32_t base,
                        const HeadBounds *heads) {
    Search *search = workspace->search;
    const PairingRules *rules = search->rules;
    TailFront front;
    if (!open_front(workspace, &front)) return (TailLabels){0};
    for (Places places = departures_after_rest(search, flight); places.first < places.end;) {
        uint32_t next = search->by_airport[places.first++];
        if (next < search->first || next >= search->end) continue;
        TailLabels tails = search->tails[(size_t)next * search->timetable->base_count + base];
        for (const TailLabel *label = tails.at;
             label < tails.at + tails.count && label->score < front.beam; label++) {
            double score = tail_score(rules, &label->tail, flight->arrives, search->rest_share);
            uint32_t class = class_of(rules, &label->tail, flight->arrives);
            if (score >= front.cutoff[class] || score >= front.beam ||
                !tail_is_legal(rules, &label->tail, flight->departs, 1) ||
                !may_be_wanted(search, &label->tail, heads))
                continue;
            TailLabel scored = *label;
            scored.score = score;
            scored.class = class;
            insert(&front, &scored);
        }
    }
    if (flight->to == search->timetable->bases[base]) {
        memmove(front.at + 1, front.at, front.count++ * sizeof *front.at);
        front.at[0] = (TailLabel){.tail.end = flight->arrives};
    }
    TailLabel *kept = keep_front(workspace, &front);
    return (TailLabels){kept, kept ? front.count : 0};
}

/* ---- A duty and what follows it ---- */

static bool keep_legs(Workspace *workspace, TailLabel *label) {
    const DutyLabel *duties = BUFFER_ITEMS(&workspace->duties, DutyLabel);
    uint32_t count = 0;
    for (uint32_t k = label->duty; k != NO_LABEL; k = duties[k].previous)
        count += duties[k].leg != NO_LABEL;
    Leg *legs = keep(workspace, count * sizeof *legs);
    if (!legs) return false;
    for (uint32_t k = label->duty, place = count; place; k = duties[k].previous)
        legs[--place] = duties[k].leg;
    label->legs = (Legs){legs, count};
    return true;
}

TailLabels find_tails(Workspace *workspace, const Origin *origin, uint32_t base,
                      bool may_be_whole) {
    Search *search = workspace->search;
    const PairingRules rules = *search->rules;
    const DutyLabel *duties = BUFFER_ITEMS(&workspace->duties, DutyLabel);
    const Stop *stop = BUFFER_ITEMS(&workspace->stops, Stop);
    double price = search->prices->credit_prices[base], start = origin->pairing_start;
    uint32_t earlier = origin->earlier.duties + !may_be_whole;
    TailFront front;
    if (!open_front(workspace, &front)) return (TailLabels){0};
    for (size_t left = BUFFER_COUNT(&workspace->stops, Stop); left--; stop++) {
        TailLabels endings = stop->endings[base];
        for (uint32_t k = stop->first; k < stop->end; k++)
            for (const TailLabel *next = endings.at;
                 !duties[k].only_goes_on && next < endings.at + endings.count; next++) {
                Tail tail = tail_with_duty(&rules, &next->tail, &duties[k].duty, price);
                tail.pay += origin->earlier.pay;
                double score = tail_score(&rules, &tail, start, search->rest_share);
                uint32_t class = class_of(&rules, &tail, start);
                if (score >= front.beam + search->beam / 4 && next->tail.duties) break;
                if (score < front.cutoff[class] && score < front.beam &&
                    tail_is_legal(&rules, &tail, start, earlier) &&
                    may_be_wanted(search, &tail, origin->heads))
                    insert(&front, &(TailLabel){tail, score, class, next, .duty = k});
            }
    }
    TailLabel *kept = keep_front(workspace, &front);
    for (uint32_t k = 0; kept && k < front.count; k++)
        if (!keep_legs(workspace, &kept[k])) kept = NULL;
    return (TailLabels){kept, kept ? front.count : 0};
}
