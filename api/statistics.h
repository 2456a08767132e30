/* The solver's statistics as JSON. */
#ifndef API_STATISTICS_H
#define API_STATISTICS_H

#include "api/buffer.h"
#include "solver/isud.h"

/* "gain.zoom" becomes the member "zoom" of an object "gain". */
void statistics_write(Buffer *out, const isud_solver *solver);

#endif
