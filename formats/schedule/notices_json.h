/* What the crews must be told, as the member "notices" of a plan. */
#ifndef FORMATS_SCHEDULE_NOTICES_JSON_H
#define FORMATS_SCHEDULE_NOTICES_JSON_H

#include "job/problem.h"

void notices_write(Buffer *out, const Problem *problem, const Indices *columns);

#endif
