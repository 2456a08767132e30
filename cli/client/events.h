/* Cuts a stream of Server-Sent Events into events. */
#ifndef CLI_CLIENT_EVENTS_H
#define CLI_CLIENT_EVENTS_H

#include "util/buffer.h"

/* All zeros is the start of a stream. */
typedef struct {
    Buffer line;
    Buffer data; /* `failed` is set if either buffer ran out of memory */
    uint64_t id;
    bool whole;
} Events;

/* Takes bytes off `rest`. True at the end of an event, which is `data` and `id` until the next
 * call. */
bool events_next(Events *events, Slice *rest);
/* Also forgets half an event. */
void events_free(Events *events);

#endif
