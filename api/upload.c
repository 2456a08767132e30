#include "api/upload.h"

#include "formats/encoding.h"

#include <microhttpd.h>
#include <strings.h>

enum { FORM_BUFFER = 1 << 16, LONGEST_FIELD = 4096 };

static const char *const part_names[] = {FIELD_NAMES, "problem", PLAN_PART, NULL};

static bool fail_twice(Upload *upload, int part) {
    return fail(upload->fault, FAULT_DUPLICATE_MEMBER, "the field \"%s\" comes twice",
                part_names[part]);
}

static bool add_to_part(Upload *upload, int part, Slice bytes) {
    buffer_add_slice(&upload->parts[part], bytes);
    return !upload->parts[part].failed || fail_no_memory(upload->fault);
}

static bool add_form_data(Upload *upload, Slice name, uint64_t offset, Slice bytes) {
    int part = slice_index(name, part_names);
    if (part < 0) return fail_unknown_name(upload->fault, "field", name, part_names);
    if (offset != upload->parts[part].size) return fail_twice(upload, part);
    if (part < FIELD_COUNT && part != FIELD_LOCKS && offset + bytes.size > LONGEST_FIELD)
        return fail(upload->fault, FAULT_INVALID_VALUE, "the field \"%s\" is over %d bytes long",
                    part_names[part], LONGEST_FIELD);
    return add_to_part(upload, part, bytes);
}

static enum MHD_Result on_form_data(void *context, enum MHD_ValueKind kind, const char *name,
                                    const char *filename, const char *type, const char *encoding,
                                    const char *data, uint64_t offset, size_t size) {
    (void)kind, (void)filename, (void)type, (void)encoding;
    return add_form_data(context, slice_of(name ? name : ""), offset, (Slice){data, size}) ? MHD_YES
                                                                                           : MHD_NO;
}

bool upload_begin(Upload *upload, struct MHD_Connection *connection, bool allow_form,
                  uint64_t most_bytes, MemoryBudget *budget, Fault *fault) {
    static const char multipart[] = MHD_HTTP_POST_ENCODING_MULTIPART_FORMDATA;
    *upload = (Upload){.most_bytes = most_bytes, .reservation.budget = budget, .fault = fault};
    const char *length =
        MHD_lookup_connection_value(connection, MHD_HEADER_KIND, MHD_HTTP_HEADER_CONTENT_LENGTH);
    uint64_t size;
    if (length && parse_whole(slice_of(length), &size) &&
        !(check_limit(size, most_bytes, "bytes", fault) &&
          reservation_fits(&upload->reservation, size, fault)))
        return false;
    const char *type =
        MHD_lookup_connection_value(connection, MHD_HEADER_KIND, MHD_HTTP_HEADER_CONTENT_TYPE);
    /* Any other type is a raw body, the form type that curl sends by default too. */
    if (!allow_form || !type || strncasecmp(type, multipart, strlen(multipart)) != 0)
        return add_to_part(upload, PART_PROBLEM, slice_of(""));
    upload->form = MHD_create_post_processor(connection, FORM_BUFFER, on_form_data, upload);
    return upload->form ||
           fail(fault, FAULT_MALFORMED_FORM, "the Content-Type of the form has no usable boundary");
}

static bool fail_form(Upload *upload) {
    if (upload->fault->code) return false;
    return fail(upload->fault, FAULT_MALFORMED_FORM, "the multipart form is malformed or cut off");
}

static void note_last_marks(Upload *upload, Slice bytes) {
    enum { TAIL = 64 };
    for (size_t i = bytes.size > TAIL ? bytes.size - TAIL : 0; i < bytes.size; i++) {
        if (is_blank(bytes.data[i])) continue;
        upload->last_marks[0] = upload->last_marks[1];
        upload->last_marks[1] = bytes.data[i];
    }
}

bool upload_add(Upload *upload, Slice bytes) {
    upload->size += bytes.size;
    /* Only bytes that have come are counted, so a stalled client cannot reserve the memory. */
    if (!check_limit(upload->size, upload->most_bytes, "bytes", upload->fault) ||
        !reservation_resize(&upload->reservation, upload->size, upload->fault))
        return false;
    if (!upload->form) return add_to_part(upload, PART_PROBLEM, bytes);
    note_last_marks(upload, bytes);
    return MHD_post_process(upload->form, bytes.data, bytes.size) == MHD_YES || fail_form(upload);
}

/* False if the form stopped short of its closing boundary, which ends with "--". libmicrohttpd
 * alone lets some cuts pass. */
static bool close_form(Upload *upload) {
    bool whole = !upload->form || (MHD_destroy_post_processor(upload->form) == MHD_YES &&
                                   memcmp(upload->last_marks, "--", 2) == 0);
    upload->form = NULL;
    return whole;
}

static Slice part_slice(const Upload *upload, int part) {
    return (Slice){upload->parts[part].data, upload->parts[part].size};
}

bool upload_finish(Upload *upload, Submission *submission) {
    if (!close_form(upload)) return fail_form(upload);
    for (int field = 0; field < FIELD_COUNT; field++) {
        if (!upload->parts[field].data) continue;
        if (submission->fields.values[field].data) return fail_twice(upload, field);
        submission->fields.values[field] = part_slice(upload, field);
    }
    submission->problem = part_slice(upload, PART_PROBLEM);
    submission->plan = part_slice(upload, PART_PLAN);
    return submission->problem.data ||
           fail(upload->fault, FAULT_MISSING_MEMBER, "the form needs a field \"problem\"");
}

void upload_free(Upload *upload) {
    close_form(upload);
    reservation_release(&upload->reservation);
    for (int part = 0; part < PART_COUNT; part++) buffer_free(&upload->parts[part]);
}
