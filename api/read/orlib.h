/* OR-Library files: "tasks columns", then "cost count task..." for each column. */
#ifndef API_READ_ORLIB_H
#define API_READ_ORLIB_H

#include "api/problem.h"
#include "api/read/amount.h"

bool orlib_read(Slice text, const Limits *limits, Problem *problem, Fault *fault);
/* The same, where the user may have named the decimal mark. */
bool orlib_read_marked(Slice text, Mark decimal, const Limits *limits, Problem *problem,
                       Fault *fault);

#endif
