#include "api/read/text.h"

#include "api/problem.h"

#define ZLIB_CONST
#include <zlib.h>

enum { STEP = 1 << 20, GZIP_WINDOW = 16 + MAX_WBITS, DOS_END_OF_FILE = 0x1A };

static bool inflate_all(z_stream *stream, Slice bytes, uint64_t most_bytes, Buffer *out,
                        Fault *fault) {
    const Bytef *end = (const Bytef *)bytes.data + bytes.size;
    stream->next_in = (const Bytef *)bytes.data;
    for (;;) {
        size_t left = (size_t)(end - stream->next_in);
        if (!buffer_reserve(out, STEP)) return fail_no_memory(fault);
        stream->avail_in = left < STEP ? (uInt)left : STEP;
        stream->next_out = (Bytef *)out->data + out->size;
        stream->avail_out = STEP;
        int status = inflate(stream, Z_NO_FLUSH);
        out->size += STEP - stream->avail_out;
        out->data[out->size] = '\0';
        if (!check_limit(out->size, most_bytes, "bytes after unzipping", fault)) return false;
        if (status == Z_STREAM_END && stream->next_in == end) return true;
        /* A gzip file may be several members, one after another. */
        if (status == Z_STREAM_END) status = inflateReset(stream);
        if (status == Z_MEM_ERROR) return fail_no_memory(fault);
        if (status == Z_BUF_ERROR)
            return fail(fault, FAULT_MALFORMED_GZIP, "the gzip data is cut off");
        if (status != Z_OK)
            return fail(fault, FAULT_MALFORMED_GZIP, "the gzip data is damaged: %s",
                        stream->msg ? stream->msg : "unreadable");
    }
}

static bool gunzip(Slice bytes, uint64_t most_bytes, Buffer *out, Fault *fault) {
    z_stream stream = {0};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK) return fail_no_memory(fault);
    bool ok = inflate_all(&stream, bytes, most_bytes, out, fault);
    inflateEnd(&stream);
    return ok;
}

/* Every format starts with ASCII, which in UTF-16 and UTF-32 comes with a zero byte. */
static bool is_wide(Slice bytes) {
    return slice_starts(bytes, "\xFF\xFE") || slice_starts(bytes, "\xFE\xFF") ||
           (bytes.size >= 2 && (!bytes.data[0] || !bytes.data[1]));
}

bool text_decode(Slice bytes, uint64_t most_bytes, Buffer *storage, Slice *text, Fault *fault) {
    if (!check_limit(bytes.size, most_bytes, "bytes", fault)) return false;
    if (slice_starts(bytes, "\x1F\x8B")) {
        if (!gunzip(bytes, most_bytes, storage, fault)) return false;
        bytes = buffer_slice(storage);
    }
    if (is_wide(bytes)) {
        fault_set(fault, FAULT_BAD_ENCODING, "the input is UTF-16 or binary; save it as UTF-8");
        fault->line = 1;
        return false;
    }
    while (slice_starts(bytes, "\xEF\xBB\xBF")) bytes = (Slice){bytes.data + 3, bytes.size - 3};
    while (bytes.size &&
           (is_blank(bytes.data[bytes.size - 1]) || bytes.data[bytes.size - 1] == DOS_END_OF_FILE))
        bytes.size--;
    *text = bytes;
    return true;
}

size_t text_line(Slice text, const char *at) {
    const char *end = text.data + text.size;
    size_t line = 1;
    for (const char *c = text.data; c < at; c++)
        line += *c == '\n' || (*c == '\r' && (c + 1 == end || c[1] != '\n'));
    return line;
}
