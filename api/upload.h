/* Gathers the body of a submission, raw or as a multipart form. It only copies: unzipping and
 * parsing are left to the service, off the loop. */
#ifndef API_UPLOAD_H
#define API_UPLOAD_H

#include "api/memory_budget.h"
#include "formats/submission.h"

struct MHD_Connection;

enum { PART_PROBLEM = FIELD_COUNT, PART_PLAN, PART_COUNT };

/* All zeros may be freed. */
typedef struct {
    struct MHD_PostProcessor *form; /* NULL for a raw body */
    Buffer parts[PART_COUNT];       /* `data` is NULL for one that has not come */
    char last_marks[2];             /* the last two characters of a form that are not blank */
    uint64_t size, most_bytes;
    Reservation reservation;
    Fault *fault;
} Upload;

/* The faults of these three go to `fault`. */
bool upload_begin(Upload *upload, struct MHD_Connection *connection, bool allow_form,
                  uint64_t most_bytes, MemoryBudget *budget, Fault *fault);
bool upload_add(Upload *upload, Slice bytes);
/* Adds the parts to a submission that holds the query's fields, and that then refers to them. */
bool upload_finish(Upload *upload, Submission *submission);

void upload_free(Upload *upload);

#endif
