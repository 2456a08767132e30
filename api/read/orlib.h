/* OR-Library files: "tasks columns", then "cost count task..." for each column. */
#ifndef API_READ_ORLIB_H
#define API_READ_ORLIB_H

#include "api/problem.h"
#include "api/read/amount.h"

/* `decimal` is the mark that the user named, if any. */
bool orlib_read(Slice text, Mark decimal, const Limits *limits, Problem *problem, Fault *fault);

#endif
