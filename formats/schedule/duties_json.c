#include "formats/schedule/duties_json.h"

#include "formats/text/time.h"

/* It stays NAN unless the value is a time that suits the schedule. */
static bool read_time(JsonReader *reader, double *minutes) {
    JsonCursor *cursor = &reader->cursor;
    Slice text;
    Moment moment;
    Fault ignored;
    if (cursor_peek(cursor) != '"') return cursor_skip(cursor);
    if (!cursor_string(cursor, "a time", &text)) return false;
    if (time_text_read((Slice){0}, text, ORDER_UNKNOWN, &moment, &ignored) &&
        schedule_check_zone(reader->problem->schedule, moment, &ignored))
        *minutes = moment.minutes;
    return true;
}

static bool read_count(JsonCursor *cursor, uint64_t *count) {
    Slice text;
    char first = cursor_peek(cursor);
    if (first < '0' || first > '9') return cursor_skip(cursor);
    if (!cursor_number(cursor, "a number", &text)) return false;
    if (!parse_whole(text, count)) *count = UINT32_MAX;
    return true;
}

/* `duty` comes as the one before it. */
static bool read_duty(JsonReader *reader, DutyTimes *duty, bool *is_sound) {
    enum { STARTS, ENDS, LEGS };
    static const char *const names[] = {"starts", "ends", "legs", NULL};
    JsonCursor *cursor = &reader->cursor;
    double times[2] = {NAN, NAN};
    uint64_t legs = UINT32_MAX;
    bool is_object = cursor_peek(cursor) == '{';
    bool ok = is_object ? cursor_enter(cursor, '{', "a duty") : cursor_skip(cursor);
    for (int member; is_object && ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;)
        ok = member == MEMBER_UNKNOWN ? cursor_skip(cursor)
             : member == LEGS         ? read_count(cursor, &legs)
                                      : read_time(reader, &times[member]);
    *is_sound &= duty->report <= times[STARTS] && times[STARTS] <= times[ENDS] &&
                 legs < UINT32_MAX - duty->end;
    *duty = (DutyTimes){times[STARTS], times[ENDS], duty->end + (uint32_t)legs};
    return cursor_ok(cursor);
}

bool member_duties(JsonReader *reader, Buffer *duties) {
    JsonCursor *cursor = &reader->cursor;
    buffer_clear(duties);
    if (cursor_peek(cursor) != '[') return cursor_skip(cursor);
    DutyTimes duty = {.report = -INFINITY};
    bool is_sound = true, ok = cursor_enter(cursor, '[', "a list of duties");
    while (ok && cursor_next_element(cursor) && (ok = read_duty(reader, &duty, &is_sound)))
        if (is_sound) buffer_add(duties, &duty, sizeof duty);
    if (duties->failed) return fail_no_memory(reader->fault);
    if (!is_sound) buffer_clear(duties);
    return cursor_ok(cursor);
}
