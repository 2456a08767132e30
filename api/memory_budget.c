#include "api/memory_budget.h"

enum { FREE_BYTES = 1 << 16 };

static uint64_t counted_part(uint64_t size) { return size > FREE_BYTES ? size - FREE_BYTES : 0; }

bool reservation_fits(const Reservation *reservation, uint64_t size, Fault *fault) {
    uint64_t others = reservation->budget->held - reservation->held, own = counted_part(size);
    return !others || !own || others + own <= reservation->budget->most ||
           fail(fault, FAULT_BUSY,
                "other large transfers fill the memory that is set aside for them; try again "
                "shortly");
}

bool reservation_resize(Reservation *reservation, uint64_t size, Fault *fault) {
    if (!reservation_fits(reservation, size, fault)) return false;
    reservation_release(reservation);
    reservation->held = counted_part(size);
    reservation->budget->held += reservation->held;
    return true;
}

void reservation_release(Reservation *reservation) {
    if (reservation->held) reservation->budget->held -= reservation->held;
    reservation->held = 0;
}
