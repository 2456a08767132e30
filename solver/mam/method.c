#include "solver/methods.h"

static void solve(Run *run) { run_fail(run, ISUD_INTERNAL_ERROR); }

const Method mam_method = {"mam", solve, {0}};
