/* Says why the daemon refused a request, and what to do about it. */
#include "cli/client/view.h"
#include "cli/files.h"

#include <stdio.h>

static const struct {
    FaultCode code;
    const char *text;
} advice[] = {
    {FAULT_NOT_FOUND,
     "'isud list' shows this daemon's jobs; --server or ISUD_SERVER names another"},
    {FAULT_NO_SOLUTION, "'isud watch JOB' follows the job, or shows how it ended"},
    {FAULT_PARENT_UNSOLVED, "'isud watch JOB' follows the job, or shows how it ended"},
    {FAULT_IDEMPOTENCY_CONFLICT, "give another --idempotency-key, or none"},
    {FAULT_TOO_LARGE, "the daemon's limits are its --max flags; see 'isudd --help'"},
    {FAULT_LOCKED_COLUMN, "--lock, or locked_columns in the edits, replaces the locks"},
    {FAULT_QUEUE_FULL, "--retry-for S waits longer; 'isud list --status queued' shows the queue"},
    {FAULT_INTERNAL, "the daemon's log may tell more"},
};

static json_t *read_problem(const Answer *answer, Fault *fault) {
    json_t *problem = parse_json(buffer_slice(&answer->body));
    snprintf(fault->detail, sizeof fault->detail, "%s", text_of(problem, "detail"));
    snprintf(fault->pointer, sizeof fault->pointer, "%s", text_of(problem, "pointer"));
    fault->line = (size_t)count_of(problem, "line");
    if (*text_of(problem, "part")) fault->part = text_of(problem, "part");
    return problem;
}

void describe_refusal(const Answer *answer, char *text, size_t room) {
    Fault fault = {0};
    json_decref(read_problem(answer, &fault));
    snprintf(text, room, "HTTP %ld%s%s", answer->status, fault.detail[0] ? ", " : "", fault.detail);
}

/* A missing route has the code of a missing job. */
bool says_no_job(const Answer *answer) {
    json_t *problem = parse_json(buffer_slice(&answer->body));
    bool missing = slice_is(slice_of(text_of(problem, "code")), fault_name(FAULT_NOT_FOUND)) &&
                   strstr(text_of(problem, "detail"), "no job");
    json_decref(problem);
    return missing;
}

int complain_of_bad_answer(const Client *client) {
    complain("%s does not answer as an isud daemon does; check --server or ISUD_SERVER",
             client->url.data);
    return EXIT_ERROR;
}

static void complain_of_status(const Client *client, long status) {
    const char *next = status < 400 ? "isud follows no redirects, so give the daemon's own address"
                       : status < 500 ? "check that --server or ISUD_SERVER names an isud daemon"
                                      : "check that the daemon behind it is running";
    complain("%s answered with HTTP %ld; %s", client->url.data, status, next);
}

static void complain_of_token(const Client *client) {
    complain("%s %s ISUD_TOKEN to one from the daemon's token file", client->url.data,
             client->authorization.size ? "does not accept this token; set" : "needs a token; set");
}

static void complain_of_input(const Client *client, const ClientRequest *request, long status,
                              Fault *fault) {
    const Arguments *arguments = client->arguments;
    bool of_content = status == 400 || status == 413 || status == 422;
    /* Edits that were merged with flags are no longer the lines of the file. */
    if (!request->form && !request->verbatim) fault->line = 0;
    if (of_content && request->form)
        complain_of_fault(path_of_fault(arguments, fault), fault);
    else if (of_content && arguments->edits)
        complain_of_fault(request->verbatim ? arguments->edits : "the edits", fault);
    else
        complain("%s", fault->detail);
}

int explain_refusal(const Client *client, const ClientRequest *request, const Answer *answer) {
    Fault fault = {0};
    json_t *problem = read_problem(answer, &fault);
    Slice code = slice_of(text_of(problem, "code"));
    bool astray = slice_is(code, fault_name(FAULT_NOT_FOUND)) && !says_no_job(answer);
    if (answer->status == 401)
        complain_of_token(client);
    else if (!code.size || astray)
        complain_of_status(client, answer->status);
    else
        complain_of_input(client, request, answer->status, &fault);
    for (size_t i = 0; !astray && i < COUNT_OF(advice); i++)
        if (slice_is(code, fault_name(advice[i].code))) complain("%s", advice[i].text);
    if (code.size && answer->status == 503)
        complain("try again later, or wait longer with --retry-for S");
    int status = slice_is(code, fault_name(FAULT_NO_SOLUTION)) ? EXIT_NO_SOLUTION : EXIT_ERROR;
    json_decref(problem);
    return status;
}
