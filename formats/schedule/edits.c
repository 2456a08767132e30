#include "formats/schedule/edits.h"

#include "formats/schedule/base_edits.h"
#include "formats/schedule/crew_edits.h"
#include "formats/schedule/disruption.h"
#include "formats/schedule/json.h"
#include "formats/schedule/scenario.h"
#include "util/json_writer.h"

static bool set_now(EditsReader *editor, Disruption *disruption) {
    JsonReader *reader = &editor->reader;
    if (!editor->later[EDIT_NOW].waiting) return true;
    reader->cursor.place = editor->later[EDIT_NOW].place;
    Moment now;
    if (!member_schedule_time(reader, &now)) return false;
    write_moment_member(&editor->record.members, edit_names[EDIT_NOW], now);
    editor->changes_more |= now.minutes != disruption->now.minutes;
    return located(reader, disruption_set_now(disruption, now, reader->fault));
}

static bool disrupt(EditsReader *editor, Disruption *disruption, int member,
                    DisruptionReader *read) {
    if (!editor->later[member].waiting) return true;
    editor->reader.cursor.place = editor->later[member].place;
    record_open_list(&editor->record, edit_names[member], false);
    bool ok = read(&editor->reader, disruption, &editor->record);
    record_close_list(&editor->record);
    return ok;
}

static bool edit_flights(EditsReader *editor, Disruption *disruption) {
    JsonReader *reader = &editor->reader;
    bool ok = recall_cancellations(reader, disruption) &&
              disrupt(editor, disruption, EDIT_RETIME, read_retimings) &&
              disrupt(editor, disruption, EDIT_REMOVE_TASKS, read_cancellations) &&
              note_added_airports(editor, disruption) &&
              disrupt(editor, disruption, EDIT_REOPEN_AIRPORTS, read_reopenings) &&
              read_closures(editor, disruption) &&
              disruption_carry_flights(disruption, reader->problem, reader->caps, reader->fault) &&
              disrupt(editor, disruption, EDIT_ADD_FLIGHTS, read_added_flights);
    if (ok) record_closed_flights(editor, disruption);
    return ok && disruption_finish_flights(disruption, reader->job, reader->problem, reader->fault);
}

static bool make_edits(EditsReader *editor, Disruption *disruption, const Parent *parent) {
    JsonReader *reader = &editor->reader;
    Problem *problem = reader->problem;
    Fault *fault = reader->fault;
    return (!isnan(problem->uncovered_cost) ||
            fail(fault, FAULT_INVALID_VALUE, "a schedule's uncovered_cost cannot be null")) &&
           disruption_init(disruption, &editor->edit_set, fault) &&
           disruption_carry_settings(disruption, problem, fault) && scenario_read(editor) &&
           set_now(editor, disruption) && edit_flights(editor, disruption) &&
           disrupt(editor, disruption, EDIT_LOCKS, read_pairing_locks) &&
           edits_check_some_task(problem, fault) && scenario_check(editor) &&
           edit_bases(editor, disruption, parent) && scenario_warn_of_airports(editor) &&
           edit_crews(editor, disruption, parent);
}

bool schedule_edit(EditsReader *editor, const Parent *parent) {
    Disruption disruption = {0};
    bool ok = make_edits(editor, &disruption, parent);
    disruption_free(&disruption);
    return ok;
}

bool schedule_takes_edit(JsonReader *reader, int member) {
    static const unsigned pool_only = 1U << EDIT_REMOVE_COLUMNS | 1U << EDIT_SET_COSTS |
                                      1U << EDIT_ADD_LIMITS | 1U << EDIT_ADD_TASKS |
                                      1U << EDIT_ADD_COLUMNS | 1U << EDIT_ON_REMOVED_TASK;
    return !(pool_only >> member & 1) ||
           cursor_fail(
               &reader->cursor, FAULT_UNSUPPORTED,
               "%s does not apply to a flight schedule, whose pairings follow from its flights and "
               "rules; it takes remove_tasks, add_flights, retime, close_airports, "
               "reopen_airports, remove_crews, now, bases, rules and airports",
               edit_names[member]);
}
