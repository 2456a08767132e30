/* The commands of `isud`, and what they share. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "api/read/submission.h"

enum { EXIT_ERROR = 1, EXIT_USAGE = 2, EXIT_NO_SOLUTION = 3 };

/* argv[0] is the command's name. Each returns the exit status. */
int solve_command(int argc, char **argv);
int check_command(int argc, char **argv);

/* Prints a line on standard error, with its control characters spelt out. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Complains, and points to the help of `command`. Returns EXIT_USAGE. */
int usage_error(const char *command, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* "-" is standard input, and NULL a file that is not given. */
typedef struct {
    const char *problem, *initial, *locked, *output;
    const char *plan; /* the one to check */
    Fields fields;
    bool json;
} Arguments;

enum { GO_ON = -1, WANTS_HELP = -2 };

/* Reads the command line of `solve` or `check`. Returns one of the above, or EXIT_USAGE. */
int parse_arguments(int argc, char **argv, Arguments *arguments);
/* The lines of help for the flags that both commands take. */
extern const char shared_flags_help[];

/* These two complain if they fail. Either way, what they fill is the caller's to free. */
bool load_files(const Arguments *arguments, Job *job, Problem *problem);
bool load_plan(const Arguments *arguments, const Problem *problem, Indices *plan);

#endif
