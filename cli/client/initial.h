/* The file of `isud reoptimize --initial`. */
#ifndef CLI_CLIENT_INITIAL_H
#define CLI_CLIENT_INITIAL_H

#include "cli/client/client.h"

#include <jansson.h>

/* Makes it the edits' initial_solution, if there is one. False after a complaint. */
bool add_initial(json_t *edits, Client *client);

#endif
