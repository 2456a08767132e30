#include "formats/schedule/flown_csv.h"

#include "formats/schedule/pairings_csv.h"
#include "job/schedule/json.h"
#include "util/json_writer.h"

static void write_pairing(Buffer *out, const Problem *problem, uint32_t index) {
    const Schedule *schedule = problem->schedule;
    NumberText room;
    GivenPairing given = pairing_list_at(&schedule->given, index, &room);
    names_open_object(out, &schedule->given.ids, index);
    pairing_write_legs(out, problem, given.legs);
    /* An empty list fits no pairing, so the daemon passes it over as it would the cells. */
    if (given.duties.count || given.marks & GIVEN_ODD_DUTIES) {
        write_json_member(out, "duties", slice_of("["));
        for (uint32_t k = 0, first = 0; k < given.duties.count; first = given.duties.at[k++].end) {
            DutyTimes duty = given.duties.at[k];
            duty_open_object(out, schedule_duty_times(schedule, given.legs, first, duty),
                             duty.end - first);
            buffer_add_char(out, '}');
        }
        buffer_add_char(out, ']');
    }
    buffer_add_char(out, '}');
}

bool flown_csv_to_json(Slice text, Problem *problem, Buffer *out, Fault *fault) {
    Reading reading = {.caps = &widest_caps, .problem = problem, .fault = fault};
    if (!pairings_csv_read(text, &reading)) return false;
    buffer_add_char(out, '[');
    for (uint32_t i = 0; i < pairing_list_count(&problem->schedule->given); i++)
        write_pairing(out, problem, i);
    buffer_add_char(out, ']');
    return !out->failed || fail_no_memory(fault);
}
