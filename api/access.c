#include "api/access.h"

#include "formats/encoding.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <strings.h>

static bool check_token(const Tokens *tokens, const char *authorization, Fault *fault) {
    Slice rest = slice_of(authorization ? authorization : "");
    if (!text_is(text_next_word(&rest), "Bearer"))
        return fail(fault, FAULT_UNAUTHORIZED,
                    "this daemon needs a token, in the header \"Authorization: Bearer TOKEN\"");
    return tokens_admit(tokens, text_trim(rest)) ||
           fail(fault, FAULT_UNAUTHORIZED, "the token is not one that this daemon accepts");
}

/* Without the port, and the brackets of an IPv6 address. */
static Slice host_name(Slice authority) {
    bool bracketed = slice_starts(authority, "[");
    const char *start = authority.data + bracketed;
    size_t size = authority.size - bracketed;
    const char *end = memchr(start, bracketed ? ']' : ':', size);
    return (Slice){start, end ? (size_t)(end - start) : size};
}

static bool is_loopback(Slice name) {
    char text[INET6_ADDRSTRLEN];
    struct in_addr v4;
    struct in6_addr v6;
    if (name.size >= sizeof text) return false;
    snprintf(text, sizeof text, "%.*s", (int)name.size, name.data);
    if (inet_pton(AF_INET, text, &v4) == 1) return ntohl(v4.s_addr) >> 24 == IN_LOOPBACKNET;
    if (inet_pton(AF_INET6, text, &v6) == 1) return IN6_IS_ADDR_LOOPBACK(&v6);
    return text_is(name, "localhost");
}

static bool is_listed(const char *list, Slice name) {
    for (const char *at = list ? list : "", *end; *at; at = end + (*end == ',')) {
        end = strchrnul(at, ',');
        Slice listed = host_name(text_trim((Slice){at, (size_t)(end - at)}));
        if (name.size && listed.size == name.size &&
            !strncasecmp(listed.data, name.data, name.size))
            return true;
    }
    return false;
}

/* A page whose own name has been made to resolve to 127.0.0.1 sends that name here. */
static bool check_host(const AccessPolicy *access, const char *host, Fault *fault) {
    if (!host || !access->loopback) return true;
    Slice name = host_name(slice_of(host));
    return is_loopback(name) || is_listed(access->own_host, name) ||
           is_listed(access->allowed_hosts, name) ||
           fail(fault, FAULT_FOREIGN_HOST,
                "the Host " QUOTED " is not a loopback name; behind a proxy, give isudd "
                "--allow-host or --token-file",
                QUOTE(name));
}

static bool check_origin(const AccessPolicy *access, const Credentials *credentials, Fault *fault) {
    if (!credentials->origin) return true;
    const char *scheme_end = strstr(credentials->origin, "://");
    Slice origin = slice_of(credentials->origin);
    Slice authority = slice_of(scheme_end ? scheme_end + 3 : "");
    return (authority.size && credentials->host && text_is(authority, credentials->host)) ||
           is_listed(access->allowed_hosts, host_name(authority)) ||
           fail(fault, FAULT_FOREIGN_ORIGIN,
                "a page from " QUOTED " may not use this daemon; if it is yours, give isudd "
                "--allow-host or --token-file",
                QUOTE(origin));
}

bool access_allows(const AccessPolicy *access, const Credentials *credentials, bool is_public,
                   Fault *fault) {
    if (access->tokens)
        return is_public || check_token(access->tokens, credentials->authorization, fault);
    return check_host(access, credentials->host, fault) && check_origin(access, credentials, fault);
}
