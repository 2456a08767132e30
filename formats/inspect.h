/* How a submission was understood, for its user to check before it is solved. */
#ifndef FORMATS_INSPECT_H
#define FORMATS_INSPECT_H

#include "formats/submission.h"

/* Reads it as submission_read does, and adds a JSON object to `out`. */
bool submission_inspect(const Submission *submission, const Caps *caps, Buffer *out, Fault *fault);

#endif
