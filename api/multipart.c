#include "api/multipart.h"

#include "util/text.h"

#include <stdio.h>

/* These bound the work for each piece of the body, which is done on the loop. */
enum { LONGEST_PADDING = 1024, LONGEST_HEADERS = 1 << 14 };

static Slice after(Slice text, size_t size) { return (Slice){text.data + size, text.size - size}; }

/* Takes the text up to the first `mark` outside quotes, and the mark, off `rest`. */
static Slice take_until(Slice *rest, char mark) {
    size_t size = 0;
    for (bool quoted = false; size < rest->size && (quoted || rest->data[size] != mark); size++) {
        if (rest->data[size] == '"')
            quoted = !quoted;
        else if (quoted && rest->data[size] == '\\' && size + 1 < rest->size)
            size++;
    }
    Slice taken = {rest->data, size};
    *rest = after(*rest, size + (size < rest->size));
    return text_trim(taken);
}

/* From a header such as `type; a=1; b="2"`, without its quotes. `data` is NULL if it is absent. */
static Slice parameter(Slice header, const char *name) {
    while (header.size) {
        Slice value = take_until(&header, ';');
        if (!text_is(take_until(&value, '='), name)) continue;
        value = text_trim(value);
        bool quoted = value.size > 1 && value.data[0] == '"' && value.data[value.size - 1] == '"';
        return quoted ? (Slice){value.data + 1, value.size - 2} : value;
    }
    return (Slice){0};
}

static bool has_type(Slice header, const char *type) {
    return text_is(take_until(&header, ';'), type);
}

bool multipart_is_form(const char *content_type) {
    return has_type(slice_of(content_type), "multipart/form-data");
}

bool multipart_begin(Multipart *form, const char *content_type, Fault *fault) {
    Slice boundary = parameter(slice_of(content_type), "boundary");
    *form = (Multipart){0};
    if (!boundary.size || boundary.size > LONGEST_BOUNDARY)
        return fail(fault, FAULT_MALFORMED_FORM,
                    "the Content-Type of the form has no usable boundary");
    snprintf(form->delimiter, sizeof form->delimiter, "\n--%.*s", (int)boundary.size,
             boundary.data);
    return true;
}

/* Takes a header off `rest`, with the lines that continue it. Empty at the end of the headers. */
static Slice take_header(Slice *rest) {
    Slice header = {rest->data, 0};
    do {
        const char *end = memchr(rest->data, '\n', rest->size);
        *rest = after(*rest, end ? (size_t)(end - rest->data) + 1 : rest->size);
        header.size = (size_t)(rest->data - header.data);
        if (is_line_end(header.data[0])) return (Slice){0};
    } while (slice_starts(*rest, " ") || slice_starts(*rest, "\t"));
    return header;
}

/* What would otherwise reach the readers as a garbled file. */
static bool check_header(Slice name, Slice value, Fault *fault) {
    static const char *const plain[] = {"", "7bit", "8bit", "binary", NULL};
    if ((text_is(name, "Content-Transfer-Encoding") && text_index(value, plain) < 0) ||
        (text_is(name, "Content-Type") && has_type(value, "multipart/mixed")))
        return fail(fault, FAULT_MALFORMED_FORM,
                    "a part of the form is " QUOTED "; send each field as one file, not encoded",
                    QUOTE(value));
    return true;
}

/* Leaves the name NULL for a part that says nothing. */
static bool read_part(Slice bytes, FormPart *part, Fault *fault) {
    Slice rest = {bytes.data, bytes.size < LONGEST_HEADERS ? bytes.size : LONGEST_HEADERS};
    Slice disposition = {0};
    for (Slice header; rest.size && (header = take_header(&rest)).size;) {
        Slice name = take_until(&header, ':');
        if (!check_header(name, text_trim(header), fault)) return false;
        if (text_is(name, "Content-Disposition")) disposition = header;
    }
    if (!rest.size && bytes.size > LONGEST_HEADERS)
        return fail(fault, FAULT_MALFORMED_FORM,
                    "the headers of a part of the form do not end within %d bytes",
                    LONGEST_HEADERS);
    *part =
        (FormPart){parameter(disposition, "name"), after(bytes, (size_t)(rest.data - bytes.data))};
    if (!part->name.data)
        return fail(fault, FAULT_MALFORMED_FORM,
                    "a part of the form has no Content-Disposition with a name");
    /* Browsers send a file input that is left empty, and perhaps a _charset_ (RFC 7578, 4.6). */
    Slice file = parameter(disposition, "filename");
    if ((file.data && !file.size && !part->content.size) || slice_is(part->name, "_charset_"))
        part->name = (Slice){0};
    return true;
}

typedef enum { LINE_UNFINISHED, LINE_CONTENT, LINE_DELIMITER, LINE_CLOSE } LineKind;

/* Of a line that starts with the boundary, from what follows that. Sets `end` for a delimiter. */
static LineKind classify(Slice rest, const char **end) {
    if (slice_starts(rest, "--")) return LINE_CLOSE;
    if (slice_is(rest, "-")) return LINE_UNFINISHED;
    for (size_t i = 0; i < rest.size; i++) {
        if (i > LONGEST_PADDING || !is_blank(rest.data[i])) return LINE_CONTENT;
        *end = rest.data + i + 1;
        if (rest.data[i] == '\n') return LINE_DELIMITER;
    }
    return LINE_UNFINISHED;
}

/* Returns what follows the next delimiter's boundary, or NULL. The first may open the body. */
static const char *find_boundary(Multipart *form, Slice body) {
    size_t size = strlen(form->delimiter);
    if (!form->searched && slice_starts(body, form->delimiter + 1)) return body.data + size - 1;
    Slice rest = after(body, form->searched);
    const char *found = memmem(rest.data, rest.size, form->delimiter, size);
    if (found) {
        form->searched = (size_t)(found - body.data);
        return found + size;
    }
    if (rest.size > size) form->searched = body.size - size;
    return NULL;
}

bool multipart_next(Multipart *form, Slice body, FormPart *part, Fault *fault) {
    for (const char *found; !form->closed && (found = find_boundary(form, body));) {
        const char *line_end = found;
        LineKind kind = classify(after(body, (size_t)(found - body.data)), &line_end);
        if (kind == LINE_UNFINISHED) return false;
        size_t start = form->part_start, end = form->searched++;
        if (kind == LINE_CONTENT) continue;
        form->closed = kind == LINE_CLOSE;
        form->searched = form->part_start = (size_t)(line_end - body.data);
        if (!start) {
            form->bare_lf = line_end[-2] != '\r';
            continue;
        }
        end -= !form->bare_lf && end > start && body.data[end - 1] == '\r';
        if (!read_part((Slice){body.data + start, end - start}, part, fault)) return false;
        if (part->name.data) return true;
    }
    return false;
}

bool multipart_end(const Multipart *form, Fault *fault) {
    return form->closed ||
           fail(fault, FAULT_MALFORMED_FORM, "the multipart form %s",
                form->part_start ? "is cut off before its closing boundary"
                                 : "has no line with the boundary that its Content-Type names");
}
