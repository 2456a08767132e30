/* Reads the daemon's JSON, and prints its text so that it cannot drive a terminal. */
#ifndef CLI_CLIENT_VIEW_H
#define CLI_CLIENT_VIEW_H

#include "cli/client/client.h"

#include <jansson.h>

/* NULL if it is not JSON. The functions below take NULL as an empty object. */
json_t *parse_json(Slice text);
const char *text_of(const json_t *object, const char *key); /* or "" */
double number_of(const json_t *object, const char *key);    /* or NAN */
uint64_t count_of(const json_t *object, const char *key);   /* or 0 */
double time_of(const json_t *object, const char *key);      /* seconds since 1970, or NAN */
/* A member such as an outcome, which is safe to print as it is; NULL for any other. */
const char *word_of(const json_t *object, const char *key);

/* Starts as all zeros. */
typedef struct {
    Job job; /* its outcome and its method point into the tree */
    json_t *tree;
} JobView;

/* Replaces the view. Complains if it fails. */
bool view_read(JobView *view, const Client *client, Slice text);
/* The same for the answer to a request, which goes to `answer`. Returns an exit status. */
int view_fetch(JobView *view, Client *client, const ClientRequest *request, Answer *answer);
void view_free(JobView *view);
/* The exit status that the job stands for. Complains of a failed one. */
int view_exit_status(const JobView *view);

/* Prints and flushes a line. Complains if it fails. */
bool print_line(Slice text);

#endif
