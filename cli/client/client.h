/* Requests to a daemon, with their retries. */
#ifndef CLI_CLIENT_CLIENT_H
#define CLI_CLIENT_CLIENT_H

#include "cli/cli.h"

struct Client {
    const Arguments *arguments;
    Buffer url;           /* with no slash at the end */
    Buffer authorization; /* a header, or empty */
    const char *cacert;
    bool loopback;
    double retry_for, timeout; /* NAN for the request's default */
    bool reached;  /* a request has gone out, so there has been something at the address */
    bool answered; /* and it speaks HTTP */
};

/* Sets a client up from the flags and the environment, and returns the exit status of `action`. */
int with_client(const Arguments *arguments, int (*action)(Client *client));

/* Takes an event stream as it comes. Each function gets `context`. */
typedef struct {
    void *context;
    uint64_t last_id; /* of the last whole event */
    bool done;        /* set by `take` to stop; a stream that closes before that is opened again */
    void (*take)(void *context, Slice bytes);
    void (*tick)(void *context); /* about once a second */
    void (*lost)(void *context); /* the connection has closed, perhaps within an event */
} StreamHandler;

typedef enum { HTTP_GET, HTTP_POST, HTTP_DELETE } HttpMethod;

typedef struct {
    char path[160];
    HttpMethod method;
    Slice json;             /* the body, or */
    const Submission *form; /* this one */
    const char *key;        /* for Idempotency-Key */
    bool verbatim;          /* `json` is the edits file as it is */
    StreamHandler *handler;
} ClientRequest;

typedef struct {
    long status; /* 0 without an answer */
    Buffer body;
} Answer;

/* A request for /v1/jobs/JOB followed by `rest`. */
ClientRequest job_request(const char *job, const char *rest);

/* Both return 0 for a 2xx answer. Otherwise they complain and return an exit status. Either way
 * the body, which starts empty, is the caller's to free. A retried DELETE that finds no job counts
 * as a 204. */
int client_call(Client *client, const ClientRequest *request, Answer *answer);
int explain_refusal(const Client *client, const ClientRequest *request, const Answer *answer);

/* Whether the daemon itself says so, and not a proxy that has no such path. */
bool says_no_job(const Answer *answer);

/* For an answer that no daemon would give. Returns EXIT_ERROR. */
int complain_of_bad_answer(const Client *client);
/* "503, the daemon is stopping" */
void describe_refusal(const Answer *answer, char *text, size_t room);

#endif
