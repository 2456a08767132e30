/* The plan that is being flown, and which of the parent's crews has each of its pairings. */
#include "job/schedule/carry_steps.h"

#include <stdlib.h>

uint32_t find_in_parent(const Problem *parent, const GivenPairing *pairing) {
    uint32_t column = names_find(&parent->columns, pairing->id);
    return column != NO_INDEX && legs_equal(schedule_legs(parent->schedule, column), pairing->legs)
               ? column
               : NO_INDEX;
}

static bool is_of_base(const Carry *carry, uint32_t crew, Legs legs) {
    const Schedule *before = carry->parent->schedule;
    uint32_t base = before->crews.bases.items[crew];
    FlightRoom room;
    NumberText name;
    return base != NO_INDEX && slice_equal(lineage_flight(&carry->lineage, *legs.at, &room).from,
                                           schedule_base_id(before, base, &name));
}

/* Gives the crew of that column of the parent to the pairing at `place`, if both are free and that
 * one has yet to leave the crew's base. */
static void hand_over(Carry *carry, uint32_t column, uint32_t place, bool *taken) {
    const Schedule *before = carry->parent->schedule;
    uint32_t crew = before->crew_of.items[column];
    if (place == NO_INDEX || carry->plan.crews.items[place] != NO_INDEX || crew == NO_INDEX ||
        taken[crew] || !crew_has_only_reported(crew_at(&before->crews, crew)))
        return;
    Legs legs = leg_lists_at(&carry->plan.legs, place);
    if (legs_that_left(&carry->lineage.before, legs) || !is_of_base(carry, crew, legs)) return;
    carry->plan.crews.items[place] = crew;
    taken[crew] = true;
}

/* A crew that has only reported has no legs to be known by. It gets the pairing with the id of its
 * own, or else the one with the same first leg. */
static bool find_reported_crews(Carry *carry, bool *taken) {
    const Problem *parent = carry->parent;
    const Indices *columns = carry->edits->plan;
    size_t legs = 2 * (size_t)carry->lineage.before.flight_count;
    uint32_t *place_of = malloc((legs + 1) * sizeof *place_of); /* by first leg */
    if (!place_of) return fail_no_memory(carry->fault);
    memset(place_of, 0xFF, legs * sizeof *place_of);
    for (uint32_t i = 0; i < columns->count; i++) {
        NumberText room;
        Slice id = names_get(&parent->columns, columns->items[i], &room);
        hand_over(carry, columns->items[i], names_find(&carry->plan.ids, id), taken);
    }
    for (uint32_t place = 0; place < pairing_list_count(&carry->plan); place++) {
        Leg first = *leg_lists_at(&carry->plan.legs, place).at;
        if (first < legs && carry->plan.crews.items[place] == NO_INDEX) place_of[first] = place;
    }
    for (uint32_t i = 0; i < columns->count; i++)
        hand_over(carry, columns->items[i],
                  place_of[*schedule_legs(parent->schedule, columns->items[i]).at], taken);
    free(place_of);
    return true;
}

/* A pairing that the parent does not know keeps the reports of the crew with its past. */
static bool list_flown_plan(Carry *carry) {
    const Timetable *before = &carry->lineage.before;
    PastIndex index = {0};
    bool *taken = calloc(before->crew_count + (size_t)1, sizeof *taken);
    bool ok = (taken && past_index_init(&index, before)) || fail_no_memory(carry->fault);
    for (uint32_t i = 0; ok && i < pairing_list_count(carry->edits->flown); i++) {
        NumberText room;
        GivenPairing given = pairing_list_at(carry->edits->flown, i, &room);
        uint32_t column = find_in_parent(carry->parent, &given);
        if (column != NO_INDEX) given.crew = carry->parent->schedule->crew_of.items[column];
        Legs flown = {given.legs.at, legs_that_left(before, given.legs)};
        if (given.crew != NO_INDEX &&
            (taken[given.crew] || !legs_equal(before->crews[given.crew].flown, flown) ||
             (column == NO_INDEX && !is_of_base(carry, given.crew, given.legs))))
            given.crew = NO_INDEX;
        if (given.crew == NO_INDEX) given.crew = past_index_find(&index, flown, taken);
        /* A pairing that flies on is not that of a crew which was removed. */
        while (flown.count < given.legs.count &&
               crew_has_mark(&carry->parent->schedule->crews, given.crew, GIVEN_REMOVED)) {
            taken[given.crew] = true;
            given.crew = past_index_find(&index, flown, taken);
        }
        if (given.crew != NO_INDEX) taken[given.crew] = true;
        ok = pairing_list_add(&carry->plan, &given, &widest_caps, carry->fault);
    }
    ok = ok && find_reported_crews(carry, taken);
    past_index_free(&index);
    free(taken);
    return ok;
}

bool list_plan(Carry *carry) {
    const Indices *plan = carry->edits->plan;
    bool ok = !carry->edits->flown || list_flown_plan(carry);
    for (uint32_t i = 0; ok && !carry->edits->flown && i < plan->count; i++) {
        NumberText room;
        GivenPairing given = parent_column(carry->parent, plan->items[i], &room);
        ok = pairing_list_add(&carry->plan, &given, &widest_caps, carry->fault);
    }
    for (uint32_t i = 0; ok && i < pairing_list_count(&carry->plan); i++) {
        Legs legs = leg_lists_at(&carry->plan.legs, i);
        bool is_parents = true;
        for (uint32_t k = 0; k < legs.count; k++)
            is_parents &= leg_flight(legs.at[k]) < carry->lineage.before.flight_count;
        if (is_parents)
            pairings_add(&carry->pairings, (Pairing){legs, crew_at(&carry->parent->schedule->crews,
                                                                   carry->plan.crews.items[i])});
    }
    return ok;
}
