#include "formats/schedule/fields.h"

#include "formats/schedule/closures_json.h"
#include "formats/schedule/files.h"
#include "formats/text/time.h"
#include "job/schedule/rule_table.h"
#include "job/schedule/schedule.h"
#include "util/text.h"

#include <stdio.h>

/* Its line would be taken for one of the problem's. */
static bool fail_in_field(int field, Fault *fault) {
    Fault cause = *fault;
    return fail(fault, cause.code, "%s: %.490s", field_names[field], cause.detail);
}

static bool fail_in_part(const char *part, Fault *fault) {
    fault->part = part;
    return false;
}

bool schedule_read_zone_fields(const Reading *reading) {
    if (!reading->fields) return true;
    AirportList *list = &reading->problem->schedule->listed;
    const Slice *values = reading->fields->values;
    if (values[FIELD_ZONE].data &&
        !zones_find(&list->zones, text_trim(values[FIELD_ZONE]), &list->usual_zone, reading->fault))
        return fail_in_field(FIELD_ZONE, reading->fault);
    return !values[FIELD_AIRPORTS].data || airports_file_read(values[FIELD_AIRPORTS], reading) ||
           fail_in_part(AIRPORTS_PART, reading->fault);
}

static bool read_time(Schedule *schedule, Slice text, Moment *moment, Fault *fault) {
    return time_text_read((Slice){0}, text, ORDER_UNKNOWN, moment, fault) &&
           schedule_place_time(schedule, (Slice){0}, moment, fault);
}

static bool read_change_until(Schedule *schedule, Slice text, Fault *fault) {
    schedule->change_until.minutes = INFINITY;
    return text_is(text, "none") || read_time(schedule, text, &schedule->change_until, fault);
}

static bool read_period(Schedule *schedule, Slice text, Fault *fault) {
    const char *comma = memchr(text.data, ',', text.size);
    if (!comma)
        return fail(fault, FAULT_INVALID_VALUE,
                    "give FROM,UNTIL, such as 2027-03-01T00:00,2027-04-01T00:00, not " QUOTED,
                    QUOTE(text));
    size_t size = (size_t)(comma - text.data);
    Period period;
    return read_time(schedule, (Slice){text.data, size}, &period.from, fault) &&
           read_time(schedule, (Slice){comma + 1, text.size - size - 1}, &period.until, fault) &&
           schedule_set_period(schedule, period, fault);
}

/* The fault gets the place of the rules, unless they come from several places. */
static bool check_settings(const Slice *values, const Reading *reading) {
    const Schedule *schedule = reading->problem->schedule;
    Fault *fault = reading->fault;
    if (rules_check(&schedule->rules, fault) && schedule_check_airports(schedule, fault))
        return true;
    if (values[FIELD_REGULATION].data) return false;
    if (values[FIELD_RULES].data) return fail_in_part(RULES_PART, fault);
    snprintf(fault->pointer, sizeof fault->pointer, "/schedule/rules");
    return false;
}

bool schedule_read_fields(const Fields *fields, const Reading *reading) {
    Schedule *schedule = reading->problem->schedule;
    Fault *fault = reading->fault;
    const Slice *values = fields->values;
    if (reading->has_limits_file)
        return fail(fault, FAULT_UNSUPPORTED,
                    "a schedule takes no file of limits; give a base a max_credit instead");
    if (values[FIELD_RULES].data && !rules_file_read(values[FIELD_RULES], reading))
        return fail_in_part(RULES_PART, fault);
    if (values[FIELD_REGULATION].data &&
        !rule_set_word(&schedule->rules, rule_named(field_names[FIELD_REGULATION]),
                       text_trim(values[FIELD_REGULATION]), fault))
        return false;
    if (values[FIELD_BASES].data && !bases_read(values[FIELD_BASES], reading))
        return fail_in_field(FIELD_BASES, fault);
    if (values[FIELD_PERIOD].data && !read_period(schedule, values[FIELD_PERIOD], fault))
        return fail_in_field(FIELD_PERIOD, fault);
    if (values[FIELD_NOW].data && !read_time(schedule, values[FIELD_NOW], &schedule->now, fault))
        return fail_in_field(FIELD_NOW, fault);
    if (values[FIELD_CHANGE_UNTIL].data &&
        !read_change_until(schedule, values[FIELD_CHANGE_UNTIL], fault))
        return fail_in_field(FIELD_CHANGE_UNTIL, fault);
    if (values[FIELD_REMOVAL_PENALTY].data &&
        !(reading->problem->has_penalty =
              read_price(field_names[FIELD_REMOVAL_PENALTY], values[FIELD_REMOVAL_PENALTY], false,
                         &reading->problem->removal_penalty, fault)))
        return false;
    if (!schedule->bases.count)
        return fail(
            fault, FAULT_MISSING_MEMBER,
            "a schedule needs \"bases\": the airports at which pairings start and end, such "
            "as YUL,YYZ");
    return check_settings(values, reading) && closures_check_submitted(reading);
}
