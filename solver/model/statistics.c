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
};

const char *source_name(Source source) { return gain_names[source] + strlen(GAIN); }

void statistics_raise(Statistics *statistics, Counter counter, uint64_t at_least) {
    uint64_t seen = statistics->count[counter];
    while (seen < at_least)
        if (atomic_compare_exchange_weak(&statistics->count[counter], &seen, at_least)) break;
}

bool statistics_get(const Statistics *statistics, size_t index, const char **name, double *value) {
    if (index < COUNTERS) {
        *name = counter_names[index];
        *value = (double)statistics->count[index];
        uint64_t disjoint = statistics->count[COUNT_CP_DISJOINT];
        if (index == COUNT_CP_SIZE_TOTAL && disjoint) *value /= (double)disjoint;
        return true;
    }
    size_t source = index - COUNTERS + SOURCE_INITIAL + 1;
    if (source >= SOURCES) return false;
    *name = gain_names[source];
    *value = statistics->gain[source];
    return true;
}
