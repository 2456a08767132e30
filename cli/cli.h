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

/* Reads a problem, and a plan unless `plan_path` is NULL; "-" is standard input. Complains if it
 * fails. Either way, the job and the problem are the caller's to free. */
bool load_files(const char *problem_path, const char *plan_path, const Fields *fields, Job *job,
                Problem *problem);

#endif
