#include "api/page.h"

#include "api/routes.h"

static const char policy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'";

static const char *media_type(const char *name) {
    static const struct {
        const char *suffix, *type;
    } types[] = {{".html", "text/html; charset=utf-8"},
                 {".js", "text/javascript; charset=utf-8"},
                 {".css", "text/css; charset=utf-8"},
                 {".svg", "image/svg+xml"}};
    const char *suffix = strrchr(name, '.');
    for (size_t i = 0; suffix && i < COUNT_OF(types); i++)
        if (!strcmp(suffix, types[i].suffix)) return types[i].type;
    return "text/plain; charset=utf-8";
}

static enum MHD_Result refuse(Request *request, Slice name) {
    fault_set(&request->fault, FAULT_NOT_FOUND, "the page has no file " QUOTED, QUOTE(name));
    return reply_fault(request);
}

static enum MHD_Result send_asset(Request *request, Slice name) {
    for (const Asset *asset = assets; asset->name; asset++) {
        if (!slice_is(name, asset->name)) continue;
        buffer_add(&request->answer, asset->bytes, asset->size);
        return reply_as_is(request, media_type(asset->name),
                           (HttpHeader){"Content-Security-Policy", policy});
    }
    return refuse(request, name);
}

enum MHD_Result get_page(Request *request) { return send_asset(request, slice_of("index.html")); }

enum MHD_Result get_page_file(Request *request) {
    /* From here, the page's relative URLs would lead nowhere. */
    if (slice_is(request->file, "index.html")) return refuse(request, request->file);
    return send_asset(request, request->file);
}
