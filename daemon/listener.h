#ifndef DAEMON_LISTENER_H
#define DAEMON_LISTENER_H

#include "api/fault.h"

typedef struct {
    int socket;
    char url[128]; /* with the port that was really bound */
} Listener;

/* `address` is HOST:PORT, with an IPv6 host in brackets. */
bool listener_open(Listener *listener, const char *address, bool loopback_only, Fault *fault);

#endif
