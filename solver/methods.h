/* The methods. Each lives in its own folder, on base/, model/, lp/ and exact/, of which each
 * includes only those before it. No method includes another, except that `auto` takes the reduced
 * and the complementary problem from `isud`. The folder of `auto` is engine/. */
#ifndef SOLVER_METHODS_H
#define SOLVER_METHODS_H

#include "solver/model/run.h"

typedef struct {
    const char *name;
    /* Improves the run's incumbent and bound until the run is stopping. */
    void (*solve)(Run *run);
    StatisticsView statistics;
} Method;

extern const Method auto_method, decomposition_method, glism_method, mam_method, michaud_method;

#endif
