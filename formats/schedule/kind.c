#include "formats/schedule/kind.h"

#include "formats/schedule/edits.h"
#include "formats/schedule/fields.h"
#include "formats/schedule/files.h"
#include "formats/schedule/pairings_json.h"
#include "formats/schedule/plan_csv.h"
#include "formats/schedule/totals_json.h"
#include "formats/schedule/views.h"
#include "job/schedule/json.h"

static bool replace_pairings(Slice bytes, const Reading *reading) {
    PairingList *given = &reading->problem->schedule->given;
    for (uint32_t i = 0; i < given->marks.count; i++)
        if (given->marks.items[i] & (GIVEN_BASELINE | GIVEN_LOCKED))
            return fail(reading->fault, FAULT_UNSUPPORTED,
                        "a plan file cannot replace the pairings of a schedule that has "
                        "locked_columns or a baseline");
    pairing_list_free(given);
    return pairings_file_read(bytes, reading);
}

static bool read_plan_member(JsonReader *reader, PlanRole role) {
    static const uint32_t marks[] = {[PLAN_INITIAL] = GIVEN_INITIAL,
                                     [PLAN_BASELINE] = GIVEN_BASELINE,
                                     [PLAN_LOCKED] = GIVEN_LOCKED};
    return pairings_json_read(reader, marks[role]);
}

/* The pairings wait in the schedule's `given`, since they are no columns until they are judged. */
static bool read_plan_file(Slice bytes, const Reading *reading, Indices *plan) {
    (void)plan;
    return pairings_file_read(bytes, reading);
}

const FormatOps schedule_format_ops = {
    .read_fields = schedule_read_fields,
    .read_plan_member = read_plan_member,
    .read_initial_file = replace_pairings,
    .read_plan_file = read_plan_file,
    .takes_edit = schedule_takes_edit,
    .edit = schedule_edit,
    .export_problem = schedule_export,
    .export_column = schedule_export_column,
    .write_csv = schedule_write_csv,
    .write_dropped = schedule_write_dropped,
    .write_tasks = schedule_write_tasks,
    .read_baseline_totals = baseline_totals_read,
    .export_baseline_totals = baseline_totals_export,
    .describe_column = pairing_describe,
    .describe_plan = schedule_describe_plan,
    .inspect = schedule_inspect,
};
