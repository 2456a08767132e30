#include "cli/client/initial.h"

#include "cli/files.h"
#include "formats/plan/ids.h"
#include "formats/schedule/flown_csv.h"
#include "formats/schedule/pairings_csv.h"
#include "job/kind.h"

/* A pool's column is its id, but a pairing goes whole. */
static bool shorten_columns(json_t *list) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *column = json_array_get(list, i), *id = json_object_get(column, "id");
        bool is_pairing = json_object_get(column, "legs") || json_object_get(column, "duties");
        if (id && !is_pairing && json_array_set(list, i, id)) return false;
    }
    return true;
}

/* The value is the list, a job's plan or a submission. */
static bool add_list(json_t *edits, json_t *value, Fault *fault) {
    json_t *list = json_is_array(value) ? value : json_object_get(value, "columns");
    if (!list) list = json_object_get(value, PLAN_PART);
    if (!json_is_array(list))
        return fail(fault, FAULT_MISSING_MEMBER, "a plan needs a list of \"columns\"");
    return (shorten_columns(list) && !json_object_set(edits, PLAN_PART, list)) ||
           fail_no_memory(fault);
}

static bool add_json(json_t *edits, Slice text, Fault *fault) {
    json_error_t error;
    json_t *value = json_loadb(text.data, text.size, JSON_REJECT_DUPLICATES, &error);
    bool ok =
        value ? add_list(edits, value, fault) : fail(fault, FAULT_MALFORMED_JSON, "%s", error.text);
    if (!value && error.line > 0) fault->line = (size_t)error.line;
    json_decref(value);
    return ok;
}

/* Only the parent's flights can say which cell is one leg, and in which order the legs go. It
 * writes nothing for a pool. A request that fails has complained, and leaves no fault. */
static bool convert_pairings(Client *client, Slice text, Buffer *list, Fault *fault) {
    ClientRequest request = job_request(client->arguments->job, "/problem");
    Answer answer = {0};
    Job job;
    Problem problem;
    job_init(&job);
    bool ok = problem_init(&problem, fault) && !client_call(client, &request, &answer);
    Fault own = {0};
    if (ok && !(ok = submission_read(&(Submission){.problem = buffer_slice(&answer.body)},
                                     &widest_caps, &job, &problem, &own)))
        complain("cannot read the problem of job %s: %s", client->arguments->job, own.detail);
    if (ok && problem_generates_columns(&problem))
        ok = flown_csv_to_json(text, &problem, list, fault);
    problem_free(&problem);
    job_free(&job);
    buffer_free(&answer.body);
    return ok;
}

static bool add_text(json_t *edits, Client *client, Slice text, Fault *fault) {
    if (text_first(text) == '[' || text_first(text) == '{') return add_json(edits, text, fault);
    Buffer list = {0};
    bool ok = (!pairings_csv_recognise(text) || convert_pairings(client, text, &list, fault)) &&
              (list.size || plan_text_to_json(text, &list, fault)) &&
              add_json(edits, buffer_slice(&list), fault);
    buffer_free(&list);
    return ok;
}

bool add_initial(json_t *edits, Client *client) {
    const char *path = client->arguments->initial;
    if (!path) return true;
    File file = {0};
    SourceText source = {.text = slice_of("")};
    Fault fault = {0};
    bool ok = open_file(path, &file) &&
              source_decode(&source, file.bytes, widest_caps.bytes, &fault) &&
              add_text(edits, client, source.text, &fault);
    if (fault.code) complain_of_fault(path, &fault);
    buffer_free(&source.storage);
    close_file(&file);
    return ok;
}
