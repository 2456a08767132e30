/* The steps that several commands take. Each returns an exit status. */
#ifndef CLI_CLIENT_JOBS_H
#define CLI_CLIENT_JOBS_H

#include "cli/client/client.h"

/* Posts the request under an idempotency key, and fills in the new job's id. Unless the job is to
 * be watched, prints it. */
int create_job(Client *client, ClientRequest request, JobId *id);
/* Follows a job to its end, and writes its best plan to --output. */
int watch_job(Client *client, const char *job);
/* Prints what a schedule's best plan means for its crews, if it has notices. */
int show_notices(Client *client, const char *job);
/* Writes the best plan to --output. `format` is "plan", "json", "csv", or NULL to go by the name.
 */
int save_solution(Client *client, const char *job, const char *format);

/* Writes the answer of one of the job's routes to a file, or for "-" to standard output. */
int download(Client *client, const char *route, const char *path);

static inline bool wants_watching(const Arguments *arguments) {
    return arguments->watch || arguments->output;
}

/* Ends the help of a command that makes a job. */
void print_new_job_help(const char *example);

#endif
