/* One try at a request. */
#ifndef CLI_CLIENT_TRANSFER_H
#define CLI_CLIENT_TRANSFER_H

#include "cli/client/client.h"
#include "cli/client/libcurl.h"

typedef struct {
    CURLcode code;
    char error[CURL_ERROR_SIZE]; /* in words, if there is a code */
    bool sent;                   /* the server may have seen the request */
    bool streamed;               /* the listener got something */
    double retry_after;          /* seconds, or 0 */
} TransferResult;

TransferResult transfer(const Client *client, const ClientRequest *request, Answer *answer);

#endif
