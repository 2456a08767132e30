/* The lines of help that several commands have. */
#include "cli/cli.h"

#include <stdio.h>

const char shared_flags_help[] =
    "  --locked PLAN       columns that every plan must have\n"
    "  --limits FILE       with a CSV problem: bounds on sums such as hours[base=YUL]\n"
    "  --bases A,B         with a CSV of flights: the airports where pairings start and end;\n"
    "                      a JSON list may also give their crews and credit\n"
    "  --rules FILE        with a flight schedule: its rules, such as max_duty = 780\n"
    "  --regulation R      with a flight schedule: also keep to far117 or easa\n"
    "  --zone ZONE         the airports' time zone, such as America/New_York\n"
    "  --airports FILE     a JSON list of the airports that have their own zones or rules\n"
    "  --period FROM,UNTIL\n"
    "                      only the flights that leave in this time need a crew\n"
    "  --now TIME          with a flight schedule: what left before this has been flown\n"
    "  --removal-penalty C with a flight schedule: the price of each initial pairing that goes\n"
    "  --change-until TIME with a flight schedule: initial pairings that leave later stay\n"
    "  --uncovered-cost C  let a task stay uncovered at this price\n"
    "  --overcover-cost C  let more columns hold a task, at this price for each extra one\n"
    "  --change-penalty C  the price of each column that is not in the initial plan\n"
    "  --max-changes N     the most columns of a plan that are not in the initial plan\n"
    "  --format F          json, orlib, mps, lp or csv (default: recognised from the content)\n"
    "  --encoding E        of a file that is not Unicode: windows-1250, windows-1251,\n"
    "                      windows-1252, cp850, macintosh, cp932, gbk, big5 or cp949; also\n"
    "                      utf-8, utf-16 (default: auto)\n"
    "  --decimal D         the decimal mark in CSV: point or comma (default: auto)\n"
    "  --id-header H       in CSV, the header of the columns' ids\n"
    "  --cost-header H     the header of their costs\n"
    "  --tasks-header H    the header of their lists of tasks; or H,H,... with a task under each\n"
    "  --task-header H     with a line for each task, its header; H,H,... joins several into one "
    "id\n"
    "  --task-separator S  the only separator of the tasks in a list, such as ';' or space\n";

void print_option_flags(bool with_defaults) {
    static const char *const lines[][2] = {
        {"--time-limit S      seconds of solving", " (default 60)"},
        {"--gap G             stop at this relative gap, such as 0.01", " (default 0)"},
        {"--threads N         threads to solve with", " (default 1)"},
        {"--seed N            seed of the random choices", " (default 0)"}};
    Buffer methods = {0};
    write_method_names(&methods);
    printf("  --method M          one of: %s%s\n", buffer_slice(&methods).data,
           with_defaults ? " (default: the first)" : "");
    buffer_free(&methods);
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        printf("  %s%s\n", lines[i][0], with_defaults ? lines[i][1] : "");
}

void print_problem_flags(void) {
    puts("  --initial PLAN      start from this plan; a partial one is completed");
    fputs(shared_flags_help, stdout);
    print_option_flags(true);
}

void print_client_help(const char *exits, const char *example) {
    printf("  --server URL        the daemon (default: ISUD_SERVER, or " DEFAULT_SERVER ")\n"
           "  --cacert FILE       trust the certificates in this PEM file (default: ISUD_CACERT)\n"
           "  --retry-for S       seconds to keep trying a lost or busy daemon (default 60;\n"
           "                      600 while watching)\n"
           "  --timeout S         seconds of silence that mean a dead connection (default 45;\n"
           "                      300 while a job is being made)\n"
           "\n"
           "If the daemon needs a token, put it in the variable ISUD_TOKEN.\n"
           "\n"
           "%s\n"
           "Example: %s\n",
           exits, example);
}
