/* The threads of one run. */
#ifndef SOLVER_MODEL_THREADS_H
#define SOLVER_MODEL_THREADS_H

#include "solver/model/run.h"

/* Calls `work` on up to run->threads threads, number 0 being the caller's, and waits for them. Each
 * call must go on until the run is stopping. */
void run_threads(Run *run, void (*work)(void *context, unsigned number), void *context);
/* Sleeps while the thread is past the limit on threads, so it must not hold work that others wait
 * for. False when the run is stopping. */
bool wait_for_turn(Run *run, unsigned number);

#endif
