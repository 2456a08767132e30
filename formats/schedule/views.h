/* A schedule's parts of the JSON of an export, an inspection and a plan, as formats/kind.h
 * describes them. */
#ifndef FORMATS_SCHEDULE_VIEWS_H
#define FORMATS_SCHEDULE_VIEWS_H

#include "job/solution.h"

void schedule_export(Buffer *out, const Problem *problem);
void schedule_export_column(Buffer *out, const Problem *problem, const Indices *plan,
                            uint32_t column);
void schedule_inspect(Buffer *out, const Problem *problem);
void schedule_write_dropped(Buffer *out, const Problem *problem);
void schedule_write_tasks(Buffer *out, const Problem *problem, const Solution *solution,
                          bool uncovered);
void schedule_describe_plan(Buffer *out, const Problem *problem, const Indices *columns);

#endif
