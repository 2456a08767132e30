#include "cli/client/jobs.h"
#include "cli/files.h"

#include <stdio.h>

static void print_help(void) {
    puts("Usage: isud problem JOB [FLAG]...\n"
         "Writes a job's problem, with any edits that made it.\n"
         "\n"
         "  --output FILE       where to write it (default: standard output)\n"
         "  --format F          json: a submission; mps: for another solver (default: mps for a\n"
         "                      name that ends in .mps, or else json)");
    print_client_help(PLAIN_EXITS, "isud problem 6f68ee2fe0c1346a --output week.mps");
}

static int save_problem(Client *client) {
    const Arguments *arguments = client->arguments;
    const char *path = arguments->output ? arguments->output : "-", *format = arguments->format;
    bool mps = format ? strcmp(format, "mps") == 0 : has_suffix(path, ".mps");
    if (format && !mps && strcmp(format, "json") != 0)
        return usage_error("problem", "--format must be json or mps");
    if (!can_write(path)) return EXIT_ERROR;
    return download(client, mps ? "/problem?format=mps" : "/problem", path);
}

const Command problem_command = {
    .name = "problem",
    .flags = FLAGS_SERVER | FLAGS_OUTPUT | FLAGS_OUTPUT_FORMAT,
    .operands = {OPERAND_JOB},
    .takes = "one job's id",
    .print_help = print_help,
    .run_client = save_problem,
};
