#include "solver/lp/lpi.h"

#include <Clp_C_Interface.h>
#include <stdlib.h>

enum { CLP_OPTIMAL = 0, CLP_AT_LIMIT = 3, CLP_PERTURB = 50 };

/* Clp's own time limit counts the CPU time of the whole process, so it solves in slices. */
enum { SLICE_WORK = 40000000, SLICE_PIVOTS = 10 };

struct Lp {
    Clp_Simplex *model;
    Meter *meter;
    bool bounds_changed; /* since the last optimum: a case for the dual simplex */
};

Lp *lp_new(int rows, const double *lower, const double *upper, Meter *meter) {
    Lp *lp = malloc(sizeof *lp);
    if (!lp) {
        meter_had_memory(meter, false);
        return NULL;
    }
    *lp = (Lp){Clp_newModel(), meter, true};
    Clp_setLogLevel(lp->model, 0);
    Clp_scaling(lp->model, 0);
    Clp_setPerturbation(lp->model, CLP_PERTURB);
    const CoinBigIndex no_entries = 0;
    Clp_loadProblem(lp->model, 0, rows, &no_entries, NULL, NULL, NULL, NULL, NULL, lower, upper);
    meter->work += 100000;
    return lp;
}

void lp_free(Lp *lp) {
    if (!lp) return;
    Clp_deleteModel(lp->model);
    free(lp);
}

void lp_add_columns(Lp *lp, const LpColumns *columns) {
    Clp_addColumns(lp->model, columns->count, NULL, columns->upper, columns->cost, columns->start,
                   columns->row, columns->value);
}

void lp_set_upper(Lp *lp, int column, double upper) {
    Clp_columnUpper(lp->model)[column] = upper;
    lp->bounds_changed = true;
}

LpStatus lp_solve(Lp *lp, uint64_t work_limit) {
    Meter *meter = lp->meter;
    uint64_t rows = (uint64_t)Clp_numberRows(lp->model);
    uint64_t entries = (uint64_t)Clp_getNumElements(lp->model);
    uint64_t pivot_work = 2000 + 40 * rows + 2 * entries;
    while (meter->work < work_limit && !run_stopping(meter->run)) {
        uint64_t work =
            work_limit - meter->work < SLICE_WORK ? work_limit - meter->work : SLICE_WORK;
        Clp_setMaximumIterations(lp->model, (int)(work / pivot_work) + SLICE_PIVOTS);
        /* Clp_initialSolve would install a SIGINT handler. */
        (lp->bounds_changed ? Clp_dual : Clp_primal)(lp->model, 0);
        uint64_t pivots = (uint64_t)Clp_numberIterations(lp->model);
        meter->work += 50000 + (pivots + SLICE_PIVOTS) * pivot_work;
        int status = Clp_status(lp->model);
        if (status == CLP_AT_LIMIT) continue;
        lp->bounds_changed = status != CLP_OPTIMAL;
        return status == CLP_OPTIMAL ? LP_OPTIMAL : LP_FAILED;
    }
    return LP_UNFINISHED;
}

const double *lp_values(Lp *lp) { return Clp_getColSolution(lp->model); }
const double *lp_duals(Lp *lp) { return Clp_getRowPrice(lp->model); }
