#include "daemon/listener.h"

#include "api/number.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <unistd.h>

static bool resolve(const char *address, struct addrinfo **found, Fault *fault) {
    const char *colon = strrchr(address, ':');
    uint64_t port;
    if (!colon || colon == address || !parse_whole(slice_of(colon + 1), &port) || port > UINT16_MAX)
        return fail(fault, FAULT_INVALID_VALUE,
                    "--listen takes HOST:PORT, such as 127.0.0.1:8780, not \"%s\"", address);
    int brackets = address[0] == '[' && colon[-1] == ']';
    char host[NI_MAXHOST];
    snprintf(host, sizeof host, "%.*s", (int)(colon - address) - 2 * brackets, address + brackets);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int error = getaddrinfo(host, colon + 1, &hints, found);
    return !error || fail(fault, FAULT_INVALID_VALUE, "cannot listen on %s: %s", address,
                          gai_strerror(error));
}

static bool is_loopback(const struct addrinfo *found) {
    const void *address = found->ai_addr;
    if (found->ai_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)address)->sin6_addr);
    return ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

static bool describe(Listener *listener, bool bracketed) {
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char host[96], port[8];
    if (getsockname(listener->socket, (struct sockaddr *)&bound, &size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return false;
    snprintf(listener->url, sizeof listener->url, bracketed ? "http://[%s]:%s" : "http://%s:%s",
             host, port);
    return true;
}

static bool bind_socket(Listener *listener, const char *address, const struct addrinfo *found,
                        Fault *fault) {
    int on = 1;
    int made = socket(found->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    listener->socket = made;
    if (made >= 0 && setsockopt(made, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(made, found->ai_addr, found->ai_addrlen) == 0 && listen(made, SOMAXCONN) == 0 &&
        describe(listener, found->ai_family == AF_INET6))
        return true;
    fault_set(fault, FAULT_INTERNAL, "cannot listen on %s: %s", address, strerror(errno));
    if (made >= 0) close(made);
    return false;
}

bool listener_open(Listener *listener, const char *address, bool loopback_only, Fault *fault) {
    struct addrinfo *found;
    if (!resolve(address, &found, fault)) return false;
    bool ok = !loopback_only || is_loopback(found) ||
              fail(fault, FAULT_INVALID_VALUE,
                   "%s is not a loopback address, and anyone who reaches it could read and delete "
                   "jobs; add --no-auth to accept that",
                   address);
    ok = ok && bind_socket(listener, address, found, fault);
    freeaddrinfo(found);
    return ok;
}
