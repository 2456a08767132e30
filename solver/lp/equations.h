/* A problem's LP as equations. Slack columns follow its own, and last the artificial ones, which
 * break a hard side at a price. */
#ifndef SOLVER_LP_EQUATIONS_H
#define SOLVER_LP_EQUATIONS_H

#include "solver/model/run.h"

typedef struct {
    Matrix matrix;
    double *scale; /* by row: multiplies its equation */
    uint32_t first_artificial;
    Arena arena;
} Equations;

/* False when the run is stopping; free them either way. */
bool equations_build(Equations *equations, Meter *meter);
void equations_free(Equations *equations);

#endif
