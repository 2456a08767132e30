#include "job/schedule/crews.h"

#include "pairing/check/measure.h"

bool crews_add(Crews *crews, const GivenPairing *orders, CrewTerms terms, const Caps *caps,
               Fault *fault) {
    uint32_t lost = terms.lost.size ? names_count(&crews->lost) : NO_INDEX;
    return ((indices_add(&crews->bases, terms.base) &&
             indices_add(&crews->most_flown, terms.most_flown) &&
             indices_add(&crews->lost_of, lost) && indices_add(&crews->baseline, NO_INDEX) &&
             (lost == NO_INDEX || names_append(&crews->lost, terms.lost))) ||
            fail_no_memory(fault)) &&
           pairing_list_add(&crews->orders, orders, caps, fault);
}

CrewTerms crew_terms(const Crews *crews, uint32_t crew, NumberText *room) {
    uint32_t lost = crews->lost_of.items[crew];
    return (CrewTerms){crews->bases.items[crew], crews->most_flown.items[crew],
                       lost == NO_INDEX ? slice_of("") : names_get(&crews->lost, lost, room)};
}

Orders orders_of(const Timetable *timetable, const GivenPairing *given, CrewTerms terms) {
    return (Orders){terms.base < timetable->base_count ? terms.base : timetable->base_count,
                    given->legs,
                    given->duties,
                    terms.most_flown,
                    given->marks & GIVEN_UNDER_WAY,
                    given->marks & (GIVEN_REMOVED | GIVEN_SENT_HOME)};
}

bool crews_settle(Crews *crews, const Timetable *timetable) {
    buffer_clear(&crews->facts);
    if (!buffer_reserve(&crews->duties, crews->orders.duties.size + sizeof(DutyTimes)))
        return false;
    DutyTimes *room = BUFFER_ITEMS(&crews->duties, DutyTimes);
    for (uint32_t number = 0; number < crew_count(crews); number++) {
        NumberText rooms[2];
        GivenPairing given = pairing_list_at(&crews->orders, number, &rooms[0]);
        Orders orders = orders_of(timetable, &given, crew_terms(crews, number, &rooms[1]));
        Crew crew = crew_at_now(timetable, &orders, room);
        room += crew.duties.count;
        buffer_add(&crews->facts, &crew, sizeof crew);
    }
    return !crews->facts.failed;
}

void crews_free(Crews *crews) {
    pairing_list_free(&crews->orders);
    indices_free(&crews->bases);
    indices_free(&crews->most_flown);
    indices_free(&crews->lost_of);
    names_free(&crews->lost);
    indices_free(&crews->baseline);
    buffer_free(&crews->facts);
    buffer_free(&crews->duties);
}

bool crew_has_flown(const Timetable *timetable, const Crew *crew, Legs legs) {
    return legs.count && legs.count >= crew->flown.count &&
           pairing_base(timetable, legs) == crew->base &&
           legs_equal(crew->flown, (Legs){legs.at, crew->flown.count});
}

static Slice key_of(Legs legs) { return (Slice){(const char *)legs.at, legs.count * sizeof(Leg)}; }

bool past_index_init(PastIndex *index, const Timetable *timetable) {
    *index = (PastIndex){0};
    if (!indices_reserve(&index->next, timetable->crew_count + 1)) return false;
    for (uint32_t crew = timetable->crew_count; crew--;) {
        Slice key = key_of(timetable->crews[crew].flown);
        if (!key.size) continue;
        uint32_t past = names_find(&index->pasts, key);
        if (past == NO_INDEX) {
            past = names_count(&index->pasts);
            if (!names_add(&index->pasts, key) || !indices_add(&index->first, NO_INDEX))
                return false;
        }
        index->next.items[crew] = index->first.items[past];
        index->first.items[past] = crew;
    }
    return true;
}

uint32_t past_index_find(PastIndex *index, Legs flown, const bool *taken) {
    uint32_t past = flown.count ? names_find(&index->pasts, key_of(flown)) : NO_INDEX;
    if (past == NO_INDEX) return NO_INDEX;
    uint32_t *first = &index->first.items[past];
    while (*first != NO_INDEX && taken[*first]) *first = index->next.items[*first];
    return *first;
}

void past_index_free(PastIndex *index) {
    names_free(&index->pasts);
    indices_free(&index->first);
    indices_free(&index->next);
    *index = (PastIndex){0};
}
