#include "cli/cli.h"

#include <getopt.h>

const char shared_flags_help[] =
    "  --locked PLAN       columns that every plan must have\n"
    "  --uncovered-cost C  let a task stay uncovered at this price\n"
    "  --change-penalty C  the price of each column that is not in the initial plan\n"
    "  --format F          json, orlib, mps or csv (default: recognised from the content)\n"
    "  --encoding E        of a file that is not Unicode: windows-1250, windows-1251,\n"
    "                      windows-1252, cp850 or macintosh; also utf-8, utf-16 (default: auto)\n"
    "  --decimal D         the decimal mark in CSV: point or comma (default: auto)\n";

/* Those from SOLVE_ONLY on are not for `check`. */
enum { SOLVE_ONLY = 5 + READING_FIELDS };

static const struct option solve_flags[] = {
    {"help", no_argument, NULL, 'h'},
    {"initial", required_argument, NULL, 'i'},
    {"locked", required_argument, NULL, 'l'},
    {"uncovered-cost", required_argument, NULL, FIELD_UNCOVERED_COST},
    {"change-penalty", required_argument, NULL, FIELD_CHANGE_PENALTY},
    {"format", required_argument, NULL, FIELD_READING + READING_FORMAT},
    {"encoding", required_argument, NULL, FIELD_READING + READING_ENCODING},
    {"decimal", required_argument, NULL, FIELD_READING + READING_DECIMAL},
    {"method", required_argument, NULL, OPTION_METHOD},
    {"time-limit", required_argument, NULL, OPTION_TIME_LIMIT},
    {"gap", required_argument, NULL, OPTION_GAP},
    {"threads", required_argument, NULL, OPTION_THREADS},
    {"seed", required_argument, NULL, OPTION_SEED},
    {"output", required_argument, NULL, 'o'},
    {"json", no_argument, NULL, 'j'},
    {0}};

static int read_flags(int argc, char **argv, const struct option *flags, Arguments *arguments) {
    const char *command = argv[0];
    for (int flag; (flag = getopt_long(argc, argv, ":h", flags, NULL)) != -1;) {
        const char *word = argv[optind - 1];
        if (flag == 'h') return WANTS_HELP;
        if (flag == ':') return usage_error(command, "%s needs a value", word);
        if (flag == '?' && optopt && !slice_starts(slice_of(word), "--"))
            return usage_error(command, "unknown flag -%c", optopt);
        if (flag == '?') return usage_error(command, "unknown flag %s", word);
        if (flag == 'i') arguments->initial = optarg;
        if (flag == 'l') arguments->locked = optarg;
        if (flag == 'o') arguments->output = optarg;
        if (flag == 'j') arguments->json = true;
        if (flag < FIELD_COUNT) arguments->fields.values[flag] = slice_of(optarg);
    }
    return GO_ON;
}

static int count_standard_inputs(const Arguments *arguments) {
    const char *paths[] = {arguments->problem, arguments->initial, arguments->locked,
                           arguments->plan};
    int count = 0;
    for (size_t i = 0; i < COUNT_OF(paths); i++) count += paths[i] && strcmp(paths[i], "-") == 0;
    return count;
}

int parse_arguments(int argc, char **argv, Arguments *arguments) {
    const char *command = argv[0];
    bool checking = strcmp(command, "check") == 0;
    struct option check_flags[SOLVE_ONLY + 1] = {0};
    memcpy(check_flags, solve_flags, SOLVE_ONLY * sizeof *check_flags);
    int status = read_flags(argc, argv, checking ? check_flags : solve_flags, arguments);
    if (status != GO_ON) return status;
    if (argc - optind != (checking ? 2 : 1))
        return usage_error(command, "%s takes %s", command,
                           checking ? "a problem and a plan" : "one problem file");
    arguments->problem = argv[optind];
    if (checking) arguments->plan = argv[optind + 1];
    if (count_standard_inputs(arguments) > 1)
        return usage_error(command, "only one file can be standard input");
    Fault fault = {0};
    return fields_check(&arguments->fields, &fault) ? GO_ON
                                                    : usage_error(command, "%s", fault.detail);
}
