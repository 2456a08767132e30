/* OR-Library files: "tasks columns", then "cost count task..." for each column. */
#ifndef API_READ_ORLIB_H
#define API_READ_ORLIB_H

#include "api/problem.h"

bool orlib_read(Slice text, const Limits *limits, Problem *problem, Fault *fault);

#endif
