#include "solver/methods.h"

void solve_auto(Run *run) { solve_isud(run); }
