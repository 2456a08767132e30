/* A pool's parts of the JSON of an export and of a plan, as formats/kind.h describes them. */
#ifndef FORMATS_POOL_VIEWS_H
#define FORMATS_POOL_VIEWS_H

#include "job/solution.h"

void pool_export(Buffer *out, const Problem *problem);
void pool_export_column(Buffer *out, const Problem *problem, const Indices *plan, uint32_t column);
void pool_write_dropped(Buffer *out, const Problem *problem);
void pool_write_tasks(Buffer *out, const Problem *problem, const Solution *solution,
                      bool uncovered);

#endif
