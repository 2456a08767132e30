#include "formats/schedule/scenario.h"

#include "formats/schedule/airports_json.h"
#include "formats/schedule/rules_json.h"
#include "job/schedule/start.h"
#include "job/schedule/validate.h"
#include "util/json_writer.h"

#include <stdio.h>

/* The record has the values that the named rules now have. */
static bool record_rules(JsonReader *reader) {
    JsonCursor *cursor = &reader->cursor;
    Buffer *out = &record_of(reader)->members;
    write_json_member(out, edit_names[EDIT_RULES], slice_of("{"));
    bool ok = cursor_enter(cursor, '{', "an object of rules");
    for (int rule; ok && (rule = cursor_next_member(cursor, rule_names)) >= 0;) {
        write_key(out, rule_names[rule]);
        rule_write(out, &reader->problem->schedule->rules, rule);
        ((EditsReader *)reader)->changes_more = true;
        ok = cursor_skip(cursor);
    }
    buffer_add_char(out, '}');
    return cursor_ok(cursor);
}

static bool replace_airports(JsonReader *reader) {
    AirportList *list = &reader->problem->schedule->listed;
    ((EditsReader *)reader)->changes_more = true;
    airport_list_clear(list);
    return edits_add_items(reader, &list->ids, member_airports);
}

bool scenario_read(EditsReader *editor) {
    const Deferred *rules = &editor->later[EDIT_RULES];
    return member_resume(&editor->reader, rules, member_rules) &&
           member_resume(&editor->reader, rules, record_rules) &&
           edits_make(editor, EDIT_AIRPORTS, replace_airports);
}

/* Places the fault at the first of these members that the edits have. */
static bool blame(const EditsReader *editor, const int *members, size_t count) {
    Fault *fault = editor->reader.fault;
    for (size_t i = 0; i < count && !fault->pointer[0]; i++)
        if (editor->later[members[i]].waiting)
            snprintf(fault->pointer, sizeof fault->pointer, "/%s", edit_names[members[i]]);
    return false;
}

/* The price stays the parent's, so that the two objectives compare. */
static bool warn_of_uncovered_cost(JsonReader *reader) {
    double price = reader->problem->uncovered_cost;
    double before = usual_uncovered_cost(&reader->parent->schedule->rules);
    double after = usual_uncovered_cost(&reader->problem->schedule->rules);
    return price != reader->parent->uncovered_cost || after < 2 * fmax(before, price) ||
           job_warn(reader->job, reader->fault,
                    "uncovered_cost stays at the parent's %.12g, which under these rules may be "
                    "cheaper than flying a flight; a new schedule with them would get %.12g",
                    price, after);
}

/* A list replaces the parent's, so one that only gives a hotel's price takes the zones away. The
 * child's zones begin with the parent's, so their numbers compare. */
static bool warn_of_lost_zone(JsonReader *reader) {
    const Schedule *schedule = reader->problem->schedule;
    const AirportList *before = &reader->parent->schedule->listed, *after = &schedule->listed;
    for (uint32_t airport = 0; airport < names_count(&schedule->airports); airport++) {
        NumberText rooms[2];
        Slice id = names_get(&schedule->airports, airport, &rooms[0]);
        uint32_t zone = airport_zone(before, id), entry = names_find(&after->ids, id);
        if (zone == airport_zone(after, id) ||
            (entry != NO_INDEX && listed_airport(after, entry)->zone != NO_INDEX))
            continue;
        Slice name = names_get(&before->zones.names, zone, &rooms[1]);
        return job_warn(reader->job, reader->fault,
                        "airport " QUOTED " loses its zone %.*s, since airports replaces the "
                        "parent's whole list; repeat the zones that are to stay",
                        QUOTE(id), (int)name.size, name.data);
    }
    return true;
}

bool scenario_warn_of_airports(EditsReader *editor) {
    JsonReader *reader = &editor->reader;
    return !editor->later[EDIT_AIRPORTS].waiting ||
           (schedule_warn_of_unlisted(reader->job, reader->problem->schedule, reader->fault) &&
            warn_of_lost_zone(reader));
}

bool scenario_check(EditsReader *editor) {
    static const int for_rules[] = {EDIT_RULES};
    static const int for_airports[] = {EDIT_AIRPORTS, EDIT_RULES, EDIT_ADD_FLIGHTS, EDIT_RETIME};
    const Schedule *schedule = editor->reader.problem->schedule;
    Fault *fault = editor->reader.fault;
    return (rules_check(&schedule->rules, fault) ||
            blame(editor, for_rules, COUNT_OF(for_rules))) &&
           (schedule_check_airports(schedule, fault) ||
            blame(editor, for_airports, COUNT_OF(for_airports))) &&
           warn_of_uncovered_cost(&editor->reader);
}
