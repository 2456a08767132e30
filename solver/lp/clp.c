#include "solver/lp/catch_exceptions.h"
#include "solver/lp/lpi.h"

#include <Clp_C_Interface.h>
#include <stdlib.h>

enum { CLP_OPTIMAL = 0, CLP_AT_LIMIT = 3, CLP_PERTURB = 50 };

/* Clp's own time limit counts the CPU time of the whole process, so it solves in slices. */
enum { SLICE_WORK = 40000000, SETUP_PIVOTS = 10 };

struct Lp {
    Clp_Simplex *model; /* NULL once Clp has thrown */
    Meter *meter;
    bool bounds_changed; /* since the last optimum: a case for the dual simplex */
};

/* The arguments of the calls that allocate. */
typedef struct {
    Lp *lp;
    int rows;
    const double *lower, *upper;
    const LpColumns *columns;
} Call;

/* A model that has thrown is not safe even to delete, so its memory is given up. */
static bool guarded(void (*function)(void *call), Call call) {
    isud_error error = call_catching(function, &call);
    if (!error) return true;
    call.lp->model = NULL;
    run_fail(call.lp->meter->run, error);
    return false;
}

static void create(void *argument) {
    const Call *call = argument;
    Clp_Simplex *model = call->lp->model = Clp_newModel();
    Clp_setLogLevel(model, 0);
    Clp_scaling(model, 0);
    Clp_setPerturbation(model, CLP_PERTURB);
    const CoinBigIndex no_entries = 0;
    Clp_loadProblem(model, 0, call->rows, &no_entries, NULL, NULL, NULL, NULL, NULL, call->lower,
                    call->upper);
}

static void add_columns(void *argument) {
    const Call *call = argument;
    const LpColumns *columns = call->columns;
    Clp_addColumns(call->lp->model, columns->count, NULL, columns->upper, columns->cost,
                   columns->start, columns->row, columns->value);
}

/* Clp_initialSolve would install a SIGINT handler. */
static void pivot(void *argument) {
    const Lp *lp = ((const Call *)argument)->lp;
    (lp->bounds_changed ? Clp_dual : Clp_primal)(lp->model, 0);
}

Lp *lp_new(int rows, const double *lower, const double *upper, Meter *meter) {
    Lp *lp = malloc(sizeof *lp);
    if (!meter_had_memory(meter, lp != NULL)) return NULL;
    *lp = (Lp){NULL, meter, true};
    meter->work += 100000;
    if (guarded(create, (Call){lp, rows, lower, upper, NULL})) return lp;
    free(lp);
    return NULL;
}

void lp_free(Lp *lp) {
    if (lp && lp->model) Clp_deleteModel(lp->model);
    free(lp);
}

bool lp_add_columns(Lp *lp, const LpColumns *columns) {
    return lp->model && guarded(add_columns, (Call){lp, .columns = columns});
}

void lp_set_upper(Lp *lp, int column, double upper) {
    if (lp->model) Clp_columnUpper(lp->model)[column] = upper;
    lp->bounds_changed = true;
}

void lp_set_cost(Lp *lp, int column, double cost) {
    if (lp->model) Clp_objective(lp->model)[column] = cost;
}

LpStatus lp_solve(Lp *lp, uint64_t work_limit) {
    Meter *meter = lp->meter;
    while (meter->work < work_limit && !run_stopping(meter->run)) {
        uint64_t rows = (uint64_t)Clp_numberRows(lp->model);
        uint64_t pivot_work = 2000 + 40 * rows + 2 * (uint64_t)Clp_getNumElements(lp->model);
        uint64_t left = work_limit - meter->work, work = left < SLICE_WORK ? left : SLICE_WORK;
        Clp_setMaximumIterations(lp->model, (int)(work / pivot_work) + 3);
        if (!guarded(pivot, (Call){.lp = lp})) break;
        uint64_t pivots = (uint64_t)Clp_numberIterations(lp->model);
        meter->work += 50000 + (pivots + SETUP_PIVOTS) * pivot_work;
        int status = Clp_status(lp->model);
        if (status == CLP_AT_LIMIT) continue;
        lp->bounds_changed = status != CLP_OPTIMAL;
        return status == CLP_OPTIMAL ? LP_OPTIMAL : LP_FAILED;
    }
    return LP_UNFINISHED;
}

const double *lp_values(Lp *lp) { return Clp_getColSolution(lp->model); }
const double *lp_duals(Lp *lp) { return Clp_getRowPrice(lp->model); }
