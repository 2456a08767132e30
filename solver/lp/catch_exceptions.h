/* Clp's C interface lets C++ exceptions through, and only C++ can catch them. */
#ifndef SOLVER_LP_CATCH_EXCEPTIONS_H
#define SOLVER_LP_CATCH_EXCEPTIONS_H

#include "solver/isud.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ISUD_OK, or what the call threw. */
isud_error call_catching(void (*call)(void *context), void *context);

#ifdef __cplusplus
}
#endif

#endif
