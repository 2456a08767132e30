#include "solver/model/move_counts.h"

static const char *const names[MOVE_KINDS] = {
    [MOVE_OTHER] = "other",
    [MOVE_DUALS] = "duals",
    [MOVE_PROOF] = "proof",
    [MOVE_REDUCED_PROBLEM] = "reduced_problem",
    [MOVE_SMALL_ZOOM] = "small_zoom",
    [MOVE_LARGE_ZOOM] = "large_zoom",
    [MOVE_SMALL_COSTLY_ZOOM] = "small_costly_zoom",
    [MOVE_LARGE_COSTLY_ZOOM] = "large_costly_zoom",
    [MOVE_COMPLEMENTARY_PROBLEM] = "complementary_problem",
    [MOVE_FAST_DIVE] = "fast_dive",
    [MOVE_MEDIUM_DIVE] = "medium_dive",
    [MOVE_SLOW_DIVE] = "slow_dive",
    [MOVE_COSTLY_DIVE] = "costly_dive",
    [MOVE_WHOLE_DIVE] = "whole_dive",
    [MOVE_BOUND_ROUNDS] = "bound_rounds",
    [MOVE_GAP_ROUNDS] = "gap_rounds",
};

const char *move_name(MoveKind kind) { return names[kind]; }
