#include "job/schedule/pairing_list.h"

#include "pairing/check/measure.h"

bool pairing_list_add(PairingList *list, const GivenPairing *pairing, const Caps *caps,
                      Fault *fault) {
    uint64_t legs = (uint64_t)list->legs.legs.count + pairing->legs.count;
    uint64_t duties = BUFFER_COUNT(&list->duties, DutyTimes) + pairing->duties.count;
    if (!check_cap(pairing_list_count(list) + 1, caps->columns, "pairings", fault) ||
        !check_cap(legs, caps->nonzeros, "legs", fault) ||
        !check_cap(duties, caps->nonzeros, "duties", fault) ||
        !add_id(&list->ids, pairing->id, "pairing", fault))
        return false;
    if (pairing->duties.count)
        buffer_add(&list->duties, pairing->duties.at, pairing->duties.count * sizeof(DutyTimes));
    return (!list->duties.failed && indices_add(&list->duty_ends, (uint32_t)duties) &&
            leg_lists_add(&list->legs, pairing->legs) && indices_add(&list->crews, pairing->crew) &&
            indices_add(&list->marks, pairing->marks)) ||
           fail_no_memory(fault);
}

GivenPairing pairing_list_at(const PairingList *list, uint32_t index, NumberText *room) {
    uint32_t first = index ? list->duty_ends.items[index - 1] : 0;
    DutyList duties = {NULL, list->duty_ends.items[index] - first};
    if (duties.count) duties.at = BUFFER_ITEMS(&list->duties, DutyTimes) + first;
    return (GivenPairing){names_get(&list->ids, index, room), leg_lists_at(&list->legs, index),
                          list->marks.items[index], list->crews.items[index], duties};
}

void pairing_list_free(PairingList *list) {
    names_free(&list->ids);
    leg_lists_free(&list->legs);
    indices_free(&list->marks);
    indices_free(&list->crews);
    indices_free(&list->duty_ends);
    buffer_free(&list->duties);
    *list = (PairingList){0};
}

bool list_duties(const Timetable *timetable, Pairing pairing, Buffer *duties) {
    buffer_clear(duties);
    for (WholeDuty duty = {0}; next_duty(timetable, pairing, &duty);)
        buffer_add(duties, &(DutyTimes){duty.starts, duty.ends, duty.end}, sizeof(DutyTimes));
    return !duties->failed;
}
