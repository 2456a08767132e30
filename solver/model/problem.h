#ifndef SOLVER_MODEL_PROBLEM_H
#define SOLVER_MODEL_PROBLEM_H

#include "solver/isud.h"
#include "solver/model/matrix.h"

struct isud_problem {
    Matrix matrix;
    size_t start_capacity, entry_capacity, cost_capacity;
};

#endif
