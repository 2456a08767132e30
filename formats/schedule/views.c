#include "formats/schedule/views.h"

#include "formats/schedule/notices_json.h"
#include "formats/schedule/told_json.h"
#include "job/schedule/broken.h"
#include "job/schedule/cause_text.h"
#include "job/schedule/json.h"
#include "job/schedule/totals.h"
#include "util/json_writer.h"

#include <stdlib.h>

enum { SHOWN_FLIGHTS = 5 };

void schedule_export(Buffer *out, const Problem *problem) {
    write_json_member(out, "schedule", slice_of("{"));
    write_number_member(out, "uncovered_cost", problem->uncovered_cost);
    schedule_write_settings(out, problem);
    write_json_member(out, "flights", slice_of("["));
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++)
        flight_write_item(out, problem, task);
    buffer_add_char(out, ']');
    told_write(out, problem);
    buffer_add_char(out, '}');
}

/* A schedule has no list of columns, so a plan defines those that no earlier one has. */
void schedule_export_column(Buffer *out, const Problem *problem, const Indices *plan,
                            uint32_t column) {
    uint32_t crew = problem->schedule->crew_of.items[column];
    if (plan != &problem->initial &&
        (indices_hold(&problem->initial, column) ||
         (plan == &problem->locked && indices_hold(&problem->baseline, column)))) {
        names_write_item(out, &problem->columns, column);
        return;
    }
    names_open_object(out, &problem->columns, column);
    pairing_write_legs(out, problem, schedule_legs(problem->schedule, column));
    NumberText rooms[2];
    Slice id = crew == NO_INDEX ? (Slice){0}
                                : names_get(&problem->schedule->crews.orders.ids, crew, &rooms[0]);
    if (id.data && !slice_equal(id, names_get(&problem->columns, column, &rooms[1]))) {
        write_key(out, "replaces");
        write_string(out, id);
    }
    buffer_add_char(out, '}');
}

void schedule_inspect(Buffer *out, const Problem *problem) {
    write_json_member(out, "schedule", slice_of("{"));
    schedule_write_settings(out, problem);
    write_json_member(out, "flights", slice_of("["));
    for (uint32_t task = 0; task < names_count(&problem->tasks) && task < SHOWN_FLIGHTS; task++)
        flight_write_item(out, problem, task);
    buffer_add_text(out, "]}");
}

void schedule_write_dropped(Buffer *out, const Problem *problem) {
    buffer_add_slice(out, buffer_slice(&problem->schedule->dropped));
}

/* No flight is ever overcovered. */
void schedule_write_tasks(Buffer *out, const Problem *problem, const Solution *solution,
                          bool uncovered) {
    if (!uncovered || !solution->uncovered.count) return;
    Cause *causes = find_causes(problem, solution);
    if (!causes) out->failed = true;
    for (uint32_t i = 0; causes && i < solution->uncovered.count; i++) {
        uint32_t task = solution->uncovered.items[i];
        CauseText text = describe_cause(problem, task, &causes[task]);
        solution_open_task(out, problem, task, true);
        flight_write_members(out, problem, task);
        write_text_member(out, "cause", text.name);
        write_text_member(out, "reason", text.name ? text.reason : NULL);
        buffer_add_char(out, '}');
    }
    free(causes);
}

static void write_items(Buffer *out, const char *key, const Buffer *items) {
    write_json_member(out, key, slice_of("["));
    buffer_add_slice(out, buffer_slice(items));
    buffer_add_char(out, ']');
}

void schedule_describe_plan(Buffer *out, const Problem *problem, const Indices *columns) {
    schedule_write_stranded(out, problem, columns);
    broken_write(out, problem);
    notices_write(out, problem, columns);
    totals_write_plan(out, problem, columns);
    write_json_member(out, "schedule", slice_of("{"));
    schedule_write_settings(out, problem);
    write_items(out, "cancelled", &problem->schedule->cancelled);
    write_items(out, "retimed", &problem->schedule->retimed);
    buffer_add_char(out, '}');
}
