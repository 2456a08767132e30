#include "job/schedule/closures.h"

#include "job/schedule/schedule.h"
#include "util/json_writer.h"

void closures_free(Closures *closures) {
    names_free(&closures->airports);
    buffer_free(&closures->items);
}

/* How many belong to an earlier airport, or to this one and begin by `time`. */
static uint32_t count_begun(const Closures *closures, uint32_t airport, double time) {
    uint32_t low = 0, high = closure_count(closures);
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        const Closure *closure = closure_at(closures, middle);
        if (closure->airport < airport ||
            (closure->airport == airport && closure->from.minutes <= time))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Moves those from `first` on to `place`, for which there must be room. */
static void move_tail(Closures *closures, uint32_t first, uint32_t place) {
    size_t tail = closure_count(closures) - first;
    memmove(closure_at(closures, place), closure_at(closures, first), tail * sizeof(Closure));
    closures->items.size = (place + tail) * sizeof(Closure);
}

bool closures_add(Closures *closures, Slice airport, Moment from, Moment until, Fault *fault) {
    Closure joined = {names_find(&closures->airports, airport), from, until};
    if (joined.airport == NO_INDEX) {
        joined.airport = names_count(&closures->airports);
        if (!add_id(&closures->airports, airport, "closed airport", fault)) return false;
    }
    if (!buffer_reserve(&closures->items, sizeof joined)) return fail_no_memory(fault);
    uint32_t end = count_begun(closures, joined.airport, until.minutes), first = end;
    for (; first; first--) {
        const Closure *other = closure_at(closures, first - 1);
        if (other->airport != joined.airport || other->until.minutes < from.minutes) break;
        if (other->from.minutes <= joined.from.minutes) joined.from = other->from;
        if (other->until.minutes >= joined.until.minutes) joined.until = other->until;
    }
    if (first == end && closure_count(closures) == MOST_CLOSURES)
        return fail(fault, FAULT_TOO_LARGE,
                    "a schedule may have %d closures, counting those that it inherits",
                    MOST_CLOSURES);
    move_tail(closures, end, first + 1);
    *closure_at(closures, first) = joined;
    return true;
}

bool closures_copy(Closures *copy, const Closures *closures, Fault *fault) {
    for (uint32_t i = 0; i < closure_count(closures); i++) {
        const Closure *closure = closure_at(closures, i);
        NumberText room;
        if (!closures_add(copy, names_get(&closures->airports, closure->airport, &room),
                          closure->from, closure->until, fault))
            return false;
    }
    return true;
}

void closures_lift(Closures *closures, Slice airport) {
    uint32_t number = names_find(&closures->airports, airport);
    uint32_t first = count_begun(closures, number, -INFINITY);
    uint32_t end = count_begun(closures, number, INFINITY);
    if (first < end) move_tail(closures, end, first);
}

void closures_forget_ended(Closures *closures, double now) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < closure_count(closures); i++)
        if (closure_at(closures, i)->until.minutes > now)
            *closure_at(closures, kept++) = *closure_at(closures, i);
    closures->items.size = kept * sizeof(Closure);
}

const Closure *closures_find(const Closures *closures, Slice airport, double time) {
    uint32_t number = names_find(&closures->airports, airport);
    uint32_t begun = count_begun(closures, number, time);
    const Closure *last = begun ? closure_at(closures, begun - 1) : NULL;
    return last && last->airport == number && time < last->until.minutes ? last : NULL;
}

static bool is_closed(const Schedule *schedule, uint32_t airport, double time) {
    NumberText room;
    return closures_find(&schedule->closures, names_get(&schedule->airports, airport, &room), time);
}

bool schedule_meets_closure(const Schedule *schedule, const Flight *flight) {
    return closure_count(&schedule->closures) &&
           (is_closed(schedule, flight->from, flight->departs) ||
            is_closed(schedule, flight->to, flight->arrives));
}

void closures_write(Buffer *out, const Closures *closures) {
    if (!closure_count(closures)) return;
    write_json_member(out, "closures", slice_of("["));
    for (uint32_t i = 0; i < closure_count(closures); i++) {
        const Closure *closure = closure_at(closures, i);
        NumberText room;
        write_separator(out);
        buffer_add_char(out, '{');
        write_key(out, "airport");
        write_string(out, names_get(&closures->airports, closure->airport, &room));
        write_moment_member(out, "from", closure->from);
        write_moment_member(out, "until", closure->until);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}
