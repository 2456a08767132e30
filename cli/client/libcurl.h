/* libcurl, loaded on demand: its chain of libraries takes longer to load than `isud solve` takes
 * for a small problem. */
#ifndef CLI_CLIENT_LIBCURL_H
#define CLI_CLIENT_LIBCURL_H

#include <curl/curl.h>
#include <stdbool.h>

/* clang-format off */
#define LIBCURL_FUNCTIONS(X) \
    X(global_init) X(global_cleanup) X(free) \
    X(easy_init) X(easy_setopt) X(easy_perform) X(easy_getinfo) X(easy_strerror) X(easy_cleanup) \
    X(slist_append) X(slist_free_all) \
    X(mime_init) X(mime_addpart) X(mime_name) X(mime_data_cb) X(mime_free) \
    X(url) X(url_set) X(url_get) X(url_cleanup)
/* clang-format on */

/* libcurl.easy_init is curl_easy_init, and so on. */
#define LIBCURL_MEMBER(name) __typeof__(curl_##name) *(name);
typedef struct {
    LIBCURL_FUNCTIONS(LIBCURL_MEMBER)
} Libcurl;

extern Libcurl libcurl;

/* Complains if it fails. Otherwise libcurl.global_cleanup undoes it. */
bool libcurl_load(void);

#endif
