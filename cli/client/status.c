/* `status` and `cancel`, which both print a job. */
#include "cli/client/view.h"
#include "cli/progress.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static void print_status_help(void) {
    puts("Usage: isud status JOB [FLAG]...\n"
         "Prints how a job stands: its best objective, its bound, its settings and its warnings.\n"
         "\n"
         "  --json              print the job as JSON");
    print_client_help(
        "Exit status: 1 on an error or for a failed job, 2 on wrong usage, 3 for a job that\n"
        "ended with no plan, and otherwise 0.\n",
        "isud status 6f68ee2fe0c1346a");
}

static void print_cancel_help(void) {
    puts("Usage: isud cancel JOB [FLAG]...\n"
         "Stops a job, which keeps its plans. A job that has ended stays as it is.\n"
         "\n"
         "  --json              print the job as JSON");
    print_client_help(PLAIN_EXITS, "isud cancel 6f68ee2fe0c1346a");
}

/* Leaves out a row with no text. */
static bool print_row(const char *label, const char *text) {
    if (!text || !*text) return true;
    printf("%-12s", label);
    return print_line(slice_of(text));
}

static bool print_details(const JobView *view) {
    const Job *job = &view->job;
    const Options *options = &job->options;
    NumberText room;
    printf("%-12s%s\n", "job", job->id.text);
    bool ok = print_row("name", job->name) && print_row("parent", job->parent.text) &&
              print_row("status", status_names[job->status]) &&
              print_row("outcome", job->outcome) &&
              print_row("objective", format_cell("%.15g", job->objective, &room)) &&
              print_row("bound", format_cell("%.9g", job->bound, &room)) &&
              print_row("gap", format_gap(job, &room));
    printf("%-12s%" PRId64 "\n", "plans", job->solution_count);
    printf("%-12s%" PRIu64 " tasks, %" PRIu64 " columns, %" PRIu64 " nonzeros\n", "size",
           job->tasks, job->columns, job->nonzeros);
    printf("%-12smethod %s, time limit %g s, gap %g, threads %u, seed %" PRIu64 ", priority %d\n",
           "settings", options->method, options->time_limit, options->gap, options->threads,
           options->seed, job->priority);
    ok = ok && print_row("created", job->created_at.text) &&
         print_row("started", job->started_at.text) &&
         print_row("ended", text_of(view->tree, "ended_at"));
    if (job->uncoverable.size > strlen("[]"))
        ok = ok && print_row("uncoverable", job->uncoverable.data);
    for (size_t i = 0; i < job->warning_count; i++)
        ok = ok && print_row("warning", job->warnings[i]);
    return ok;
}

static bool print_cancelled(const JobView *view) {
    const Job *job = &view->job;
    NumberText room;
    printf("job %s %s%s: ", job->id.text,
           job->status == JOB_FINISHED || job->status == JOB_FAILED ? "had already " : "",
           status_is_final(job->status) ? status_names[job->status] : "is stopping");
    if (job->solution_count)
        printf("objective %s\n", format_cell("%.15g", job->objective, &room));
    else
        puts("no solution");
    return true;
}

static int show_job(Client *client, bool cancelling) {
    ClientRequest request = job_request(client->arguments->job, cancelling ? "/cancel" : "");
    if (cancelling) request.method = HTTP_POST;
    JobView view = {0};
    Answer answer = {0};
    int status = view_fetch(&view, client, &request, &answer);
    if (!status) {
        bool ok = client->arguments->json ? print_line(buffer_slice(&answer.body))
                                          : (cancelling ? print_cancelled : print_details)(&view);
        status = !ok ? EXIT_ERROR : cancelling ? 0 : view_exit_status(&view);
    }
    view_free(&view);
    buffer_free(&answer.body);
    return status;
}

static int show_status(Client *client) { return show_job(client, false); }

static int cancel(Client *client) { return show_job(client, true); }

const Command status_command = {
    .name = "status",
    .flags = FLAGS_CLIENT,
    .operands = {OPERAND_JOB},
    .takes = "one job's id",
    .print_help = print_status_help,
    .run_client = show_status,
};

const Command cancel_command = {
    .name = "cancel",
    .flags = FLAGS_CLIENT,
    .operands = {OPERAND_JOB},
    .takes = "one job's id",
    .print_help = print_cancel_help,
    .run_client = cancel,
};
