/* MPS files, fixed or free, that state a set partitioning problem. CoinMpsIO reads only from files,
 * and passes over much that must be refused here. */
#ifndef FORMATS_MPS_H
#define FORMATS_MPS_H

#include "formats/cost_text.h"
#include "job/job.h"

/* Whether the first line that is no comment opens an MPS file. */
bool mps_recognise(Slice text);
bool mps_read(Slice text, DecimalMark decimal, const Caps *caps, Problem *problem, Job *job,
              Fault *fault);

#endif
