/* Answers that may be long. They are read from the store a page at a time, as the client takes
 * them, so a slow client holds one page. */
#ifndef API_STREAM_H
#define API_STREAM_H

#include "api/request.h"

/* Either function sets request->stream.over once the page holds the answer's last bytes. */
struct StreamKind {
    const char *type;
    /* Adds a row to the page, which is request->answer. It is called on any thread. */
    void (*add_row)(Request *request, const Row *row);
    /* Follows each page that is not yet the last. It may add to it, and change request->call. */
    void (*end_page)(Request *request);
    /* An event stream may just close, since its client knows the last event and asks for the rest.
     * Any other answer that fails is broken off, so that it cannot be taken for a short one. */
    bool is_events;
};

/* Answers with whatever request->answer holds, and then the rows of request->call. */
enum MHD_Result stream_answer(Request *request, const StreamKind *kind);

#endif
