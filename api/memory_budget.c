#include "api/memory_budget.h"

enum { FREE_BYTES = 1 << 16 };

static uint64_t counted_part(uint64_t size) { return size > FREE_BYTES ? size - FREE_BYTES : 0; }

bool share_fits(const Share *share, uint64_t size, Fault *fault) {
    uint64_t others = share->budget->held - share->held, own = counted_part(size);
    return !others || !own || others + own <= share->budget->most ||
           fail(fault, FAULT_BUSY,
                "other large transfers fill the memory that is set aside for them; try again "
                "shortly");
}

bool share_resize(Share *share, uint64_t size, Fault *fault) {
    if (!share_fits(share, size, fault)) return false;
    share_release(share);
    share->held = counted_part(size);
    share->budget->held += share->held;
    return true;
}

void share_release(Share *share) {
    if (share->held) share->budget->held -= share->held;
    share->held = 0;
}
