/* Who may make a request. With tokens, the bearer of one. Without, anyone who reaches the socket,
 * but not a web page from elsewhere that is open in their browser. */
#ifndef API_ACCESS_H
#define API_ACCESS_H

#include "api/tokens.h"

typedef struct {
    const Tokens *tokens;        /* or NULL */
    bool loopback;               /* the socket is for this machine only */
    const char *own_host;        /* the name that it listens on */
    const char *allowed_hosts;   /* more names, with commas between; or NULL */
    const char *allowed_origins; /* whose pages may read the answers (CORS); likewise */
} AccessPolicy;

/* A request's headers; NULL for one that is absent. */
typedef struct {
    const char *authorization, *host, *origin;
} Credentials;

/* A request that `is_public` needs no token. */
bool access_allows(const AccessPolicy *access, const Credentials *credentials, bool is_public,
                   Fault *fault);

/* Whether a page from `origin`, which may be NULL, may read the answers. */
bool access_shares_with(const AccessPolicy *access, const char *origin);
/* The same, with a fault if not. */
bool access_check_sharing(const AccessPolicy *access, const char *origin, Fault *fault);
/* Whether the list will do for `allowed_origins`. */
bool access_check_origins(const char *list, Fault *fault);

#endif
