#include "solver/lp/catch_exceptions.h"

#include <new>

isud_error call_catching(void (*call)(void *context), void *context) {
    try {
        call(context);
        return ISUD_OK;
    } catch (const std::bad_alloc &) {
        return ISUD_NO_MEMORY;
    } catch (...) {
        return ISUD_INTERNAL_ERROR;
    }
}
