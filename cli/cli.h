/* The commands of `isud`, and what they share. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "cli/messages.h"
#include "formats/submission.h"

#define DEFAULT_SERVER "http://127.0.0.1:8780"

typedef enum {
    IDS_REMOVE_TASKS,
    IDS_REMOVE_COLUMNS,
    IDS_REMOVE_LIMITS,
    IDS_LOCK,
    IDS_REMOVE_CREWS,
    IDS_REOPEN_AIRPORTS,
    IDS_ADD_FLIGHTS, /* the items of these have several values, with commas between */
    IDS_RETIME,
    IDS_CLOSE_AIRPORTS,
    ID_LISTS
} IdList;

/* "-" is standard input, and NULL what is not given. */
typedef struct {
    const char *command;
    const char *problem, *initial, *locked, *limits, *rules, *airports, *output, *duals;
    const char *plan; /* the one to check */
    Fields fields;
    bool json;

    const char *server, *cacert, *retry_for, *timeout;
    const char *job, *key, *edits, *on_removed_task;
    const char *format, *status, *limit;
    Buffer ids[ID_LISTS]; /* each id ends with a NUL */
    bool watch, keep_baseline;
} Arguments;

/* Flags come in groups. */
enum {
    FLAGS_FILES = 1 << 0,
    FLAGS_PRICES = 1 << 1,
    FLAGS_OPTIONS = 1 << 2,
    FLAGS_OUTPUT = 1 << 3,
    FLAGS_JSON = 1 << 4,
    FLAGS_SERVER = 1 << 5,
    FLAGS_NEW_JOB = 1 << 6,
    FLAGS_EDITS = 1 << 7,
    FLAGS_OUTPUT_FORMAT = 1 << 8,
    FLAGS_LIST = 1 << 9,
    FLAGS_TIME_LIMIT = 1 << 10,
    FLAGS_DUALS = 1 << 11,
    FLAGS_CLIENT = FLAGS_SERVER | FLAGS_JSON
};

typedef struct Client Client;

/* Only the edits may be left out. */
typedef enum { OPERAND_NONE, OPERAND_PROBLEM, OPERAND_PLAN, OPERAND_JOB, OPERAND_EDITS } Operand;

typedef struct {
    const char *name;
    unsigned flags;
    Operand operands[2];
    const char *takes; /* the operands in words */
    void (*print_help)(void);
    /* A command has one of these two. Each returns the exit status. */
    int (*run)(const Arguments *arguments);
    int (*run_client)(Client *client);
} Command;

extern const Command solve_command, check_command, inspect_command, submit_command, status_command,
    watch_command, solution_command, problem_command, cancel_command, delete_command, list_command,
    reoptimize_command, duals_command;

enum { GO_ON = -1, WANTS_HELP = -2 };

/* argv[0] is the command's name. Returns one of the above, or an exit status. */
int parse_arguments(const Command *command, int argc, char **argv, Arguments *arguments);
void arguments_free(Arguments *arguments);

#define SOLVING_EXITS                                                                              \
    "Exit status: 0 with a plan, 1 on an error, 2 on wrong usage, 3 with no plan.\n"
#define PLAIN_EXITS "Exit status: 0 on success, 1 on an error, 2 on wrong usage.\n"

/* The lines of help for the flags of every command that reads a problem. */
extern const char shared_flags_help[];
void print_option_flags(bool with_defaults);
/* --initial, and both of the above. */
void print_problem_flags(void);
/* Ends the help of a command that talks to a daemon. */
void print_client_help(const char *exits, const char *example);

#endif
