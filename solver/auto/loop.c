/* The loop of method `auto`, which each of its threads runs. */
#include "solver/auto/schedule.h"
#include "solver/isud/reduced.h"
#include "solver/model/threads.h"

static bool may_go_on(AutoSearch *search) {
    Run *run = search->shared->run;
    if (search->number < run->thread_limit) return !run_stopping(run);
    prover_pause(&search->prover);
    return wait_for_turn(run, search->number);
}

/* Turns lengthen as the run does, since an LP that is interrupted loses some ground. */
static void advance_proof(AutoSearch *search) {
    uint64_t work = 5000000 + search->meter.work / 16;
    if (work > 1000000000) work = 1000000000;
    Prices prices = {search->duals, search->reduced, search->bound};
    prover_advance(&search->prover, &prices, search->columns, work);
}

void run_search(AutoSearch *search) {
    Partition *partition = &search->partition;
    Schedule schedule;
    schedule_init(&schedule, search);
    while (may_go_on(search) && follow_duals(search)) {
        partition_follow_incumbent(partition);
        solve_reduced_problem(partition);
        unsigned next = schedule_next(&schedule, search);
        uint64_t work = search->meter.work;
        double gained = partition->gained;
        if (next == DUALS)
            improve_duals(search);
        else if (next == PROOF)
            advance_proof(search);
        else
            move_try(&schedule.moves[next], search);
        schedule_record(&schedule, search, next, search->meter.work - work + 1,
                        partition->gained - gained);
    }
    partition_offer(partition);
}
