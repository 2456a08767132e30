#include "solver/methods.h"

static void solve(Run *run) { run_fail(run, ISUD_INTERNAL_ERROR); }

const Method michaud_method = {"michaud", solve, {0}};
