/* The file of `isud reoptimize --initial`. */
#ifndef CLI_CLIENT_INITIAL_H
#define CLI_CLIENT_INITIAL_H

#include <jansson.h>
#include <stdbool.h>

/* Makes it the edits' initial_solution, unless `path` is NULL. False after a complaint. */
bool add_initial(json_t *edits, const char *path);

#endif
