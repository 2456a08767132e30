/* A plan file's ids, for a client, which does not have the problem. Without the problem's ids to
 * tell it what is what, this takes fewer layouts than plan_read does. */
#ifndef FORMATS_PLAN_IDS_H
#define FORMATS_PLAN_IDS_H

#include "util/fault.h"

/* Writes a JSON list. The text is UTF-8, and is a list of ids or a table with a line for each. */
bool plan_text_to_json(Slice text, Buffer *out, Fault *fault);

#endif
