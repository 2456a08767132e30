/* Finds the parts of a multipart/form-data body (RFC 7578, and RFC 2046, 5.1.1) as it arrives. The
 * caller gathers the body, and nothing is copied. */
#ifndef API_MULTIPART_H
#define API_MULTIPART_H

#include "util/fault.h"

enum { LONGEST_BOUNDARY = 256 }; /* RFC 2046 allows 70, but not every client knows that */

typedef struct {
    char delimiter[LONGEST_BOUNDARY + 4]; /* LF, two dashes and the boundary */
    size_t searched;                      /* the next delimiter starts here or later */
    size_t part_start;                    /* 0 in the preamble */
    bool bare_lf;                         /* its lines end with LF, so a CR is content */
    bool closed;                          /* the last delimiter has come */
} Multipart;

/* Both are slices of the body. */
typedef struct {
    Slice name, content;
} FormPart;

bool multipart_is_form(const char *content_type);
bool multipart_begin(Multipart *form, const char *content_type, Fault *fault);
/* Gives the next whole part of `body`, which is all that has come so far. False if there is none
 * yet, or with a fault. */
bool multipart_next(Multipart *form, Slice body, FormPart *part, Fault *fault);
/* False unless the form was whole. */
bool multipart_end(const Multipart *form, Fault *fault);

#endif
