# The HTTP routes, which only the daemon links.
noinst_LIBRARIES += api/libapi.a
api_libapi_a_SOURCES = \
	api/access.c api/access.h \
	api/connections.c api/connections.h \
	api/events.c \
	api/jobs.c \
	api/lists.c \
	api/memory_budget.c api/memory_budget.h \
	api/multipart.c api/multipart.h \
	api/page.c api/page.h \
	api/probes.c \
	api/prometheus.c api/prometheus.h \
	api/request.c api/request.h \
	api/routes.c api/routes.h \
	api/server.c api/server.h \
	api/service.h \
	api/stream.c api/stream.h \
	api/tokens.c api/tokens.h \
	api/upload.c api/upload.h
api_libapi_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(MICROHTTPD_CFLAGS)
nodist_api_libapi_a_SOURCES = api/openapi.c

CLEANFILES += api/openapi.c
api/openapi.c: openapi.yaml
	$(AM_V_GEN)$(MKDIR_P) api && { \
		echo '#include "api/routes.h"'; \
		echo 'const unsigned char openapi_bytes[] = {'; \
		od -An -v -tu1 $(srcdir)/openapi.yaml | sed 's/[0-9][0-9]*/&,/g'; \
		echo '};'; \
		echo 'const size_t openapi_size = sizeof openapi_bytes;'; \
	} >$@.new && mv $@.new $@
