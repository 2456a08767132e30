/* Each method improves the run's incumbent and bound until the run is stopping. */
#ifndef SOLVER_METHODS_H
#define SOLVER_METHODS_H

#include "solver/model/run.h"

void solve_auto(Run *run);
void solve_isud(Run *run);

#endif
