/* One HTTP request, from its headers to the end of its answer. */
#ifndef API_REQUEST_H
#define API_REQUEST_H

#include "api/connections.h"
#include "api/upload.h"

enum { STATUS_CODES = 600 };

/* What a server's requests share. */
typedef struct {
    ServerSettings settings;
    MemoryBudget budget;
    uint64_t streams;               /* that are open */
    uint64_t answers[STATUS_CODES]; /* how many have had each status */
} ServerState;

typedef struct Request Request;
typedef struct StreamKind StreamKind;

/* How far an answer of stream.h has come. Its page is the request's `answer`. */
typedef struct {
    const StreamKind *kind;
    int64_t rows, last_key; /* over all the pages so far */
    size_t sent;            /* of the page */
    bool full;              /* the page had no room for another row */
    bool ready;             /* the page is complete */
    bool over;              /* the page is the last */
    bool counted;           /* among the server's `streams` */
} Stream;

/* Answers the request or calls the service. MHD_NO drops the connection. */
typedef enum MHD_Result RequestStep(Request *request);

struct Request {
    ServerState *shared;
    struct MHD_Connection *connection;
    Connection *client;
    char title[96]; /* the method and the path, for the log */
    bool is_head;
    bool is_public;    /* it needs no token */
    RequestStep *next; /* runs once the body is in, and again after each call */
    Fault fault;       /* if set, it is the answer in place of `next` */
    const char *allow; /* the methods of the path */
    Slice file;        /* the name, in a path of the web page */
    Fields parameters; /* of the query string, in the order in which the route names them */
    Upload upload;
    bool takes_body;
    uint64_t received; /* of the body, whether or not it is kept */
    uint64_t quota;    /* `received` must pass this by the client's deadline */

    ServiceCall call;
    bool calling;
    bool suspended;
    Buffer answer;
    Reservation answer_reservation;
    int64_t rows; /* how many the call has given */
    Stream stream;
    int64_t list_limit; /* of rows in a list */
};

/* NULL if it is absent. */
const char *request_header(const Request *request, const char *name);
/* False, with request->fault set, unless the access policy allows it. */
bool request_is_admitted(Request *request);
/* Logs "WHAT METHOD PATH from ADDRESS: WHY".  */
void request_log(const Request *request, const char *what, const char *why);

/* Starts request->call, with `on_row` to fill the answer. Returns true if the call is over already.
 * Otherwise the connection is suspended until it is. */
bool request_call(Request *request, RowSink *on_row);
/* The same as a step: `then` follows the call, unless the call fails. */
enum MHD_Result request_call_then(Request *request, RowSink *on_row, RequestStep *then);
/* Runs the next step, or answers with the fault. */
enum MHD_Result request_proceed(Request *request);

/* False, with request->fault set, unless the parameter is absent or a whole number in range. */
bool request_whole(Request *request, const char *name, Slice value, uint64_t least, uint64_t most,
                   int64_t *number);

typedef struct {
    const char *name, *value;
} HttpHeader;

/* Takes over `response`, which may be NULL for want of memory. `type` and `extra.name` may be NULL.
 */
enum MHD_Result reply(Request *request, unsigned status, struct MHD_Response *response,
                      const char *type, HttpHeader extra);
/* With request->answer as the JSON body. */
enum MHD_Result reply_json(Request *request, unsigned status, HttpHeader extra);
/* 200, with request->answer as a body of this type. */
enum MHD_Result reply_as_is(Request *request, const char *type, HttpHeader extra);
enum MHD_Result reply_empty(Request *request);
enum MHD_Result reply_fault(Request *request);

#endif
