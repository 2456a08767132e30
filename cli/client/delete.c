#include "cli/client/client.h"

#include <stdio.h>

static void print_help(void) {
    puts("Usage: isud delete JOB [FLAG]...\n"
         "Stops a job, and erases it with its problem and its plans. Jobs that reoptimize it "
         "stay.\n");
    print_client_help(PLAIN_EXITS, "isud delete 6f68ee2fe0c1346a");
}

static int delete_job(Client *client) {
    ClientRequest request = job_request(client->arguments->job, "");
    request.method = HTTP_DELETE;
    Answer answer = {0};
    int status = client_call(client, &request, &answer);
    if (!status && answer.status != 204) status = complain_of_bad_answer(client);
    if (!status) printf("job %s deleted\n", client->arguments->job);
    buffer_free(&answer.body);
    return status;
}

const Command delete_command = {
    .name = "delete",
    .flags = FLAGS_SERVER,
    .operands = {OPERAND_JOB},
    .takes = "one job's id",
    .print_help = print_help,
    .run_client = delete_job,
};
