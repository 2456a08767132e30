#include "cli/client/jobs.h"
#include "cli/client/view.h"
#include "cli/files.h"

#include <stdio.h>

void print_new_job_help(const char *example) {
    puts("  --name TEXT         a label for the job\n"
         "  --priority N        from -1000 to 1000; a higher one starts first\n"
         "  --open              let clients send the job columns while it runs\n"
         "  --idempotency-key K\n"
         "                      a repeat with this key gives the first job (default: a new key)\n"
         "  --watch             follow the job until it ends, as 'isud watch' does\n"
         "  --output PLAN       watch, then write the best plan as 'isud solution' does\n"
         "  --json              print the job as JSON, or each event while watching");
    print_client_help("Exit status: 0 once the job is stored, 1 on an error, 2 on wrong usage.\n"
                      "While watching, it is that of 'isud watch'.\n",
                      example);
}

static void print_help(void) {
    puts("Usage: isud submit PROBLEM [FLAG]...\n"
         "Gives a daemon a problem in JSON, OR-Library, MPS, LP or CSV, and prints the job's id.\n"
         "Files may be gzipped; - is standard input.\n");
    print_problem_flags();
    print_new_job_help("isud submit examples/week.txt --initial examples/week.plan --watch");
}

static bool print_new_job(const Arguments *arguments, const Job *job, Slice json) {
    if (arguments->json) return print_line(json);
    for (size_t i = 0; i < job->warning_count; i++) complain("warning: %s", job->warnings[i]);
    return print_line(slice_of(job->id.text));
}

int create_job(Client *client, ClientRequest request, JobId *id) {
    const Arguments *arguments = client->arguments;
    JobId random[2];
    Fault fault = {0};
    if (!job_id_new(&random[0], &fault) || !job_id_new(&random[1], &fault)) {
        complain("%s", fault.detail);
        return EXIT_ERROR;
    }
    char key[sizeof random];
    snprintf(key, sizeof key, "%s%s", random[0].text, random[1].text);
    request.key = arguments->key ? arguments->key : key;
    request.method = HTTP_POST;
    JobView view = {0};
    Answer answer = {0};
    int status = view_fetch(&view, client, &request, &answer);
    if (!status && !wants_watching(arguments) &&
        !print_new_job(arguments, &view.job, buffer_slice(&answer.body)))
        status = EXIT_ERROR;
    *id = view.job.id;
    view_free(&view);
    buffer_free(&answer.body);
    return status;
}

static int submit(Client *client) {
    const Arguments *arguments = client->arguments;
    Inputs inputs = {0};
    JobId id;
    int status = EXIT_ERROR;
    if (can_write(arguments->output) && open_inputs(arguments, &inputs))
        status = create_job(client, (ClientRequest){.path = "/v1/jobs", .form = &inputs.submission},
                            &id);
    close_inputs(&inputs);
    return !status && wants_watching(arguments) ? watch_job(client, id.text) : status;
}

const Command submit_command = {
    .name = "submit",
    .flags =
        FLAGS_CLIENT | FLAGS_FILES | FLAGS_PRICES | FLAGS_OPTIONS | FLAGS_OUTPUT | FLAGS_NEW_JOB,
    .operands = {OPERAND_PROBLEM},
    .takes = "one problem file",
    .print_help = print_help,
    .run_client = submit,
};
