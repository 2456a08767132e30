/* A repair's plan in words for a controller: what to tell each crew, which pairings broke, and why
 * flights have no crew. */
#ifndef CLI_NOTICES_H
#define CLI_NOTICES_H

#include "util/buffer.h"

#include <jansson.h>

/* `plan` is /plan. It adds lines that are safe for a terminal, and none unless it has notices. */
void describe_notices(Buffer *out, const json_t *plan);

#endif
