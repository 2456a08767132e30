/* Section 8: threads search different branches of one tree, with the incumbent in common. */
#ifndef SOLVER_GLISM_SHARING_H
#define SOLVER_GLISM_SHARING_H

#include "solver/glism/widening.h"

/* Searches one table after another until the run is stopping. */
void search_trees(Widening *widening, Run *run);

#endif
