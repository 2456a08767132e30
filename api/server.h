/* The HTTP API on libmicrohttpd, driven by the caller's event loop and used on that thread only. */
#ifndef API_SERVER_H
#define API_SERVER_H

#include "api/access.h"
#include "api/service.h"

enum { CONNECTION_BYTES = 1 << 16 }; /* the memory that each takes */

typedef struct {
    int listener; /* a listening socket; the server takes it over */
    unsigned most_connections;
    uint64_t most_bytes;           /* of a request's body */
    uint64_t most_transfer_memory; /* of all the requests and answers that are held */
    unsigned idle_seconds;
    char *certificate, *key; /* PEM; NULL without TLS */
    AccessPolicy access;
    Service service;
    void (*log)(const char *line); /* tells of a client that was not served */
    /* Asks for server_run soon, though the descriptor may not be readable. */
    void (*wake)(void *context);
    void *wake_context;
} ServerSettings;

typedef struct Server Server;

Server *server_start(const ServerSettings *settings, Fault *fault);
/* No call to the service may be under way. */
void server_stop(Server *server);

/* Call server_run when this is readable. */
int server_descriptor(const Server *server);
/* Does what can be done without blocking. Returns the milliseconds after which it must be called
 * again, or -1 for no such limit. */
int64_t server_run(Server *server);
/* Whether a client that there is room for has waited since the last call, and none was accepted. */
bool server_is_deaf(Server *server);

#endif
