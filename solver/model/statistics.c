#include "solver/model/statistics.h"

#include <string.h>

#define GAIN "gain."

static const char *const gain_names[SOURCES] = {
    [SOURCE_INITIAL] = GAIN "initial",
    [SOURCE_RP] = GAIN "rp",
    [SOURCE_CP] = GAIN "cp",
    [SOURCE_ZOOM] = GAIN "zoom",
    [SOURCE_DIRECTION] = GAIN "direction",
    [SOURCE_DIVE] = GAIN "dive",
    [SOURCE_TREE] = GAIN "tree",
    [SOURCE_PIVOT] = GAIN "pivot",
    [SOURCE_LP] = GAIN "lp",
    [SOURCE_ENUMERATION] = GAIN "enumeration",
};

static const char *const counter_names[COUNTERS] = {
    [COUNT_RP_PIVOTS] = "rp_pivots",
    [COUNT_CP_SOLVED] = "cp_solved",
    [COUNT_CP_DISJOINT] = "cp_disjoint",
    [COUNT_CP_SIZE_MAX] = "cp_size_max",
    [COUNT_CP_SIZE_TOTAL] = "cp_size_mean", /* divided when it is read */
    [COUNT_LAST_PHASE] = "last_phase",
    [COUNT_BEST_PHASE] = "best_phase",
    [COUNT_ZOOMS] = "zooms",
    [COUNT_NODES] = "nodes",
    [COUNT_LP_PIVOTS] = "lp_pivots",
    [COUNT_COLUMNS_ELIMINATED] = "columns_eliminated",
    [COUNT_SKIPPED_FOR_SIZE] = "skipped_for_size",
};

const char *source_name(Source source) { return gain_names[source] + strlen(GAIN); }

void statistics_raise(Statistics *statistics, Counter counter, uint64_t at_least) {
    uint64_t seen = statistics->count[counter];
    while (seen < at_least)
        if (atomic_compare_exchange_weak(&statistics->count[counter], &seen, at_least)) break;
}

void statistics_add_own(Statistics *statistics, unsigned measure, double amount) {
    atomic_add_double(&statistics->own[measure], amount);
}

static double read_counter(const Statistics *statistics, Counter counter) {
    double value = (double)statistics->count[counter];
    uint64_t disjoint = statistics->count[COUNT_CP_DISJOINT];
    return counter == COUNT_CP_SIZE_TOTAL && disjoint ? value / (double)disjoint : value;
}

bool statistics_get(const Statistics *statistics, const StatisticsView *view, size_t index,
                    const char **name, double *value) {
    for (unsigned k = 0; k < COUNTERS; k++)
        if ((view->counters & BIT(k)) && index-- == 0) {
            *name = counter_names[k];
            *value = read_counter(statistics, (Counter)k);
            return true;
        }
    for (unsigned k = 0; k < OWN_MEASURES; k++)
        if (view->own[k] && index-- == 0) {
            *name = view->own[k];
            *value = statistics->own[k];
            return true;
        }
    for (unsigned k = 0; k < SOURCES; k++)
        if ((view->sources & BIT(k)) && index-- == 0) {
            *name = gain_names[k];
            *value = statistics->gain[k];
            return true;
        }
    return false;
}
