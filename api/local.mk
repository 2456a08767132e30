# The formats and views, which both programs use.
noinst_LIBRARIES += api/libapi.a
api_libapi_a_SOURCES = \
	api/buffer.c api/buffer.h \
	api/clock.h \
	api/cover.c api/cover.h \
	api/fault.c api/fault.h \
	api/formulation.c api/formulation.h \
	api/indices.c api/indices.h \
	api/job.c api/job.h \
	api/monitor.h \
	api/names.c api/names.h \
	api/number.c api/number.h \
	api/options.c api/options.h \
	api/problem.c api/problem.h \
	api/review.c api/review.h \
	api/revision.c api/revision.h \
	api/roster.c api/roster.h \
	api/run.c api/run.h \
	api/sheet.c api/sheet.h \
	api/solution.c api/solution.h \
	api/statistics.c api/statistics.h \
	api/words.c api/words.h \
	api/writer.c api/writer.h
include api/read/local.mk
api_libapi_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(JANSSON_CFLAGS) $(ZLIB_CFLAGS)
api_libs = api/libapi.a solver/libsolver.la $(JANSSON_LIBS) $(ZLIB_LIBS) -lm

# The HTTP routes, which only the daemon links.
noinst_LIBRARIES += api/libhttp.a
api_libhttp_a_SOURCES = \
	api/service.h \
	api/prometheus.c api/prometheus.h \
	api/http/budget.c api/http/budget.h \
	api/http/gate.c api/http/gate.h \
	api/http/jobs.c \
	api/http/page.c api/http/page.h \
	api/http/probes.c \
	api/http/request.c api/http/request.h \
	api/http/routes.c api/http/routes.h \
	api/http/server.c api/http/server.h \
	api/http/stream.c \
	api/http/tokens.c api/http/tokens.h \
	api/http/upload.c api/http/upload.h
nodist_api_libhttp_a_SOURCES = api/http/openapi.c
api_libhttp_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(MICROHTTPD_CFLAGS)

CLEANFILES += api/http/openapi.c
api/http/openapi.c: openapi.yaml
	$(AM_V_GEN)$(MKDIR_P) api/http && { \
		echo '#include "api/http/routes.h"'; \
		echo 'const unsigned char openapi_bytes[] = {'; \
		od -An -v -tu1 $(srcdir)/openapi.yaml | sed 's/[0-9][0-9]*/&,/g'; \
		echo '};'; \
		echo 'const size_t openapi_size = sizeof openapi_bytes;'; \
	} >$@.new && mv $@.new $@
