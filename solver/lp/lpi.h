/* A general linear program, for the complementary problem. Nothing else knows which solver is
 * behind it. It minimises over columns that lie between 0 and an upper bound. */
#ifndef SOLVER_LP_LPI_H
#define SOLVER_LP_LPI_H

#include "solver/model/run.h"

typedef struct Lp Lp;

typedef struct {
    int count;
    const int *start, *row;
    const double *value, *cost, *upper;
} LpColumns;

typedef enum { LP_OPTIMAL, LP_UNFINISHED, LP_FAILED } LpStatus;

/* There must be at least one row. NULL, with the run failed, without memory. */
Lp *lp_new(int rows, const double *lower, const double *upper, Meter *meter);
void lp_free(Lp *lp);
/* False, with the run failed, without memory. */
bool lp_add_columns(Lp *lp, const LpColumns *columns);
void lp_set_upper(Lp *lp, int column, double upper);
void lp_set_cost(Lp *lp, int column, double cost);
/* Goes on from the last basis, until the meter reads `work_limit`. Needs at least one column. */
LpStatus lp_solve(Lp *lp, uint64_t work_limit);
const double *lp_values(Lp *lp);
const double *lp_duals(Lp *lp);

#endif
