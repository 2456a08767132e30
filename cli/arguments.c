#include "cli/cli.h"

#include <getopt.h>

typedef enum { SWITCH, TEXT, FIELD, TRUE_FIELD, ID } FlagKind;

typedef struct {
    const char *name;
    unsigned group;
    FlagKind kind;
    size_t place; /* an offset in Arguments, a field or an IdList */
} Flag;

#define AT(member) offsetof(Arguments, member)

static const Flag flags[] = {
    {"initial", FLAGS_FILES | FLAGS_EDITS, TEXT, AT(initial)},
    {"locked", FLAGS_FILES, TEXT, AT(locked)},
    {"limits", FLAGS_FILES, TEXT, AT(limits)},
    {"rules", FLAGS_FILES | FLAGS_EDITS, TEXT, AT(rules)},
    {"airports", FLAGS_FILES | FLAGS_EDITS, TEXT, AT(airports)},
    {"regulation", FLAGS_FILES | FLAGS_EDITS, FIELD, FIELD_REGULATION},
    {"zone", FLAGS_FILES, FIELD, FIELD_ZONE},
    {"period", FLAGS_FILES, FIELD, FIELD_PERIOD},
    {"bases", FLAGS_FILES | FLAGS_EDITS, FIELD, FIELD_BASES},
    {"removal-penalty", FLAGS_FILES | FLAGS_EDITS, FIELD, FIELD_REMOVAL_PENALTY},
    {"change-until", FLAGS_FILES | FLAGS_EDITS, FIELD, FIELD_CHANGE_UNTIL},
    {"now", FLAGS_FILES | FLAGS_EDITS, FIELD, FIELD_NOW},
    {"uncovered-cost", FLAGS_PRICES, FIELD, FIELD_UNCOVERED_COST},
    {"overcover-cost", FLAGS_PRICES, FIELD, FIELD_OVERCOVER_COST},
    {"change-penalty", FLAGS_PRICES, FIELD, FIELD_CHANGE_PENALTY},
    {"max-changes", FLAGS_PRICES, FIELD, FIELD_MAX_CHANGES},
    {"format", FLAGS_FILES, FIELD, FIELD_READ_OPTIONS + READ_OPTION_FORMAT},
    {"encoding", FLAGS_FILES, FIELD, FIELD_READ_OPTIONS + READ_OPTION_ENCODING},
    {"decimal", FLAGS_FILES, FIELD, FIELD_READ_OPTIONS + READ_OPTION_DECIMAL},
    {"id-header", FLAGS_FILES, FIELD, FIELD_READ_OPTIONS + READ_OPTION_ID_HEADER},
    {"cost-header", FLAGS_FILES, FIELD, FIELD_READ_OPTIONS + READ_OPTION_COST_HEADER},
    {"tasks-header", FLAGS_FILES, FIELD, FIELD_READ_OPTIONS + READ_OPTION_TASKS_HEADER},
    {"task-header", FLAGS_FILES, FIELD, FIELD_READ_OPTIONS + READ_OPTION_TASK_HEADER},
    {"task-separator", FLAGS_FILES, FIELD, FIELD_READ_OPTIONS + READ_OPTION_TASK_SEPARATOR},
    {"method", FLAGS_OPTIONS, FIELD, OPTION_METHOD},
    {"time-limit", FLAGS_OPTIONS | FLAGS_TIME_LIMIT, FIELD, OPTION_TIME_LIMIT},
    {"gap", FLAGS_OPTIONS, FIELD, OPTION_GAP},
    {"threads", FLAGS_OPTIONS, FIELD, OPTION_THREADS},
    {"seed", FLAGS_OPTIONS, FIELD, OPTION_SEED},
    {"output", FLAGS_OUTPUT, TEXT, AT(output)},
    {"duals", FLAGS_DUALS, TEXT, AT(duals)},
    {"json", FLAGS_JSON, SWITCH, AT(json)},
    {"server", FLAGS_SERVER, TEXT, AT(server)},
    {"cacert", FLAGS_SERVER, TEXT, AT(cacert)},
    {"retry-for", FLAGS_SERVER, TEXT, AT(retry_for)},
    {"timeout", FLAGS_SERVER, TEXT, AT(timeout)},
    {"name", FLAGS_NEW_JOB, FIELD, FIELD_NAME},
    {"priority", FLAGS_NEW_JOB, FIELD, FIELD_PRIORITY},
    {"open", FLAGS_NEW_JOB, TRUE_FIELD, FIELD_OPEN},
    {"idempotency-key", FLAGS_NEW_JOB, TEXT, AT(key)},
    {"watch", FLAGS_NEW_JOB, SWITCH, AT(watch)},
    {"remove-task", FLAGS_EDITS, ID, IDS_REMOVE_TASKS},
    {"remove-column", FLAGS_EDITS, ID, IDS_REMOVE_COLUMNS},
    {"remove-limit", FLAGS_EDITS, ID, IDS_REMOVE_LIMITS},
    {"lock", FLAGS_EDITS, ID, IDS_LOCK},
    {"add-flight", FLAGS_EDITS, ID, IDS_ADD_FLIGHTS},
    {"retime", FLAGS_EDITS, ID, IDS_RETIME},
    {"close-airport", FLAGS_EDITS, ID, IDS_CLOSE_AIRPORTS},
    {"reopen-airport", FLAGS_EDITS, ID, IDS_REOPEN_AIRPORTS},
    {"remove-crew", FLAGS_EDITS, ID, IDS_REMOVE_CREWS},
    {"on-removed-task", FLAGS_EDITS, TEXT, AT(on_removed_task)},
    {"keep-baseline", FLAGS_EDITS, SWITCH, AT(keep_baseline)},
    {"format", FLAGS_OUTPUT_FORMAT, TEXT, AT(format)},
    {"status", FLAGS_LIST, TEXT, AT(status)},
    {"limit", FLAGS_LIST, TEXT, AT(limit)},
};

/* getopt_long gives a flag as its position plus this, which is past every letter. */
enum { FIRST_FLAG = 256 };

static bool set_flag(const Flag *flag, const char *value, Arguments *arguments) {
    if (flag->kind == SWITCH) *(bool *)((char *)arguments + flag->place) = true;
    if (flag->kind == TEXT) *(const char **)((char *)arguments + flag->place) = value;
    if (flag->kind == FIELD) arguments->fields.values[flag->place] = slice_of(value);
    if (flag->kind == TRUE_FIELD) arguments->fields.values[flag->place] = slice_of("true");
    if (flag->kind != ID) return true;
    buffer_add(&arguments->ids[flag->place], value, strlen(value) + 1);
    return !arguments->ids[flag->place].failed || complain_of_memory();
}

static int read_flags(const Command *command, int argc, char **argv, Arguments *arguments) {
    struct option known[COUNT_OF(flags) + 2] = {{"help", no_argument, NULL, 'h'}};
    for (size_t i = 0, count = 1; i < COUNT_OF(flags); i++) {
        bool is_bare = flags[i].kind == SWITCH || flags[i].kind == TRUE_FIELD;
        int value = is_bare ? no_argument : required_argument;
        if (flags[i].group & command->flags)
            known[count++] = (struct option){flags[i].name, value, NULL, FIRST_FLAG + (int)i};
    }
    for (int flag; (flag = getopt_long(argc, argv, ":h", known, NULL)) != -1;) {
        const char *word = argv[optind - 1];
        if (flag == 'h') return WANTS_HELP;
        if (flag == ':') return usage_error(command->name, "%s needs a value", word);
        if (flag == '?' && optopt && !slice_starts(slice_of(word), "--"))
            return usage_error(command->name, "unknown flag -%c", optopt);
        /* The usual message would repeat the secret of --token=SECRET. */
        if (flag == '?' && command->flags & FLAGS_SERVER && slice_starts(slice_of(word), "--token"))
            return usage_error(command->name, "put the token in the variable ISUD_TOKEN");
        if (flag == '?') return usage_error(command->name, "unknown flag %s", word);
        if (!set_flag(&flags[flag - FIRST_FLAG], optarg, arguments)) return EXIT_ERROR;
    }
    return GO_ON;
}

static bool read_operands(const Command *command, int argc, char **argv, Arguments *arguments) {
    const char **places[] = {[OPERAND_PROBLEM] = &arguments->problem,
                             [OPERAND_PLAN] = &arguments->plan,
                             [OPERAND_JOB] = &arguments->job,
                             [OPERAND_EDITS] = &arguments->edits};
    for (size_t i = 0; i < COUNT_OF(command->operands) && command->operands[i]; i++) {
        if (optind == argc) return command->operands[i] == OPERAND_EDITS;
        *places[command->operands[i]] = argv[optind++];
    }
    return optind == argc;
}

static int count_standard_inputs(const Arguments *arguments) {
    const char *paths[] = {arguments->problem, arguments->initial, arguments->locked,
                           arguments->limits,  arguments->rules,   arguments->airports,
                           arguments->plan,    arguments->edits};
    int count = 0;
    for (size_t i = 0; i < COUNT_OF(paths); i++) count += paths[i] && strcmp(paths[i], "-") == 0;
    return count;
}

int parse_arguments(const Command *command, int argc, char **argv, Arguments *arguments) {
    const char *name = arguments->command = command->name;
    int status = read_flags(command, argc, argv, arguments);
    if (status != GO_ON) return status;
    if (!read_operands(command, argc, argv, arguments))
        return usage_error(name, "%s takes %s", name, command->takes);
    if (count_standard_inputs(arguments) > 1)
        return usage_error(name, "only one file can be standard input");
    if (arguments->job && !job_id_parse(&(JobId){0}, slice_of(arguments->job)))
        return usage_error(name, QUOTED " is not a job's id; 'isud list' shows the ids",
                           QUOTE(slice_of(arguments->job)));
    Fault fault = {0};
    return fields_check(&arguments->fields, &fault) ? GO_ON : usage_error(name, "%s", fault.detail);
}

void arguments_free(Arguments *arguments) {
    for (int list = 0; list < ID_LISTS; list++) buffer_free(&arguments->ids[list]);
}
