/* The presolve rule for columns that leave some task without a column. */
#ifndef SOLVER_EXACT_BLOCKING_H
#define SOLVER_EXACT_BLOCKING_H

#include "solver/exact/reduction.h"

/* Removes each column that meets every column of some task that it does not hold. That takes in the
 * rules for forced columns and for dominated rows. */
bool remove_blocking_columns(Reduction *reduction);

#endif
