/* Gathers the body of a submission, raw or as a multipart form. It only copies: unzipping and
 * parsing are left to the service, off the loop. */
#ifndef API_UPLOAD_H
#define API_UPLOAD_H

#include "api/memory_budget.h"
#include "api/multipart.h"
#include "formats/submission.h"

enum { PART_PROBLEM = FIELD_COUNT, PART_PLAN, PART_COUNT };

/* All zeros may be freed. */
typedef struct {
    Buffer body;
    bool is_form;
    Multipart form;
    struct {
        size_t start, size; /* in the body; `start` is 0 for a part that has not come */
    } parts[PART_COUNT];
    uint64_t most_bytes;
    Reservation reservation;
    Fault *fault;
} Upload;

/* The faults of these three go to `fault`. `size` is the one declared, or 0. Without a
 * `content_type` the body is raw. */
bool upload_begin(Upload *upload, const char *content_type, uint64_t size, uint64_t most_bytes,
                  MemoryBudget *budget, Fault *fault);
bool upload_add(Upload *upload, Slice bytes);
/* Adds the parts to a submission that holds the query's fields, and that then refers to them. */
bool upload_finish(Upload *upload, Submission *submission);

void upload_free(Upload *upload);

#endif
