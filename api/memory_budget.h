/* The memory that the bodies of all requests and answers share. The start of each is free, so that
 * a small one, such as an urgent repair, is never turned away for the sake of large ones. */
#ifndef API_MEMORY_BUDGET_H
#define API_MEMORY_BUDGET_H

#include "util/fault.h"

typedef struct {
    uint64_t most, held;
} MemoryBudget;

/* One body's part of a budget. */
typedef struct {
    MemoryBudget *budget;
    uint64_t held;
} Reservation;

/* Whether the body may have this size. One that is alone always may. */
bool reservation_fits(const Reservation *reservation, uint64_t size, Fault *fault);
/* Counts the body at this size, if it fits. */
bool reservation_resize(Reservation *reservation, uint64_t size, Fault *fault);
void reservation_release(Reservation *reservation);

#endif
