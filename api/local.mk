# The formats and views, which both programs use.
noinst_LTLIBRARIES += api/libapi.la
api_libapi_la_SOURCES = \
	api/buffer.c api/buffer.h \
	api/fault.c api/fault.h \
	api/job.c api/job.h \
	api/names.c api/names.h \
	api/number.c api/number.h \
	api/options.c api/options.h \
	api/problem.c api/problem.h \
	api/run.c api/run.h \
	api/solution.c api/solution.h \
	api/writer.c api/writer.h \
	api/read/cursor.c api/read/cursor.h \
	api/read/json.c api/read/json.h \
	api/read/orlib.c api/read/orlib.h \
	api/read/plan.c api/read/plan.h \
	api/read/submission.c api/read/submission.h \
	api/read/text.c api/read/text.h
api_libapi_la_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(JANSSON_CFLAGS) $(ZLIB_CFLAGS)
api_libapi_la_LIBADD = solver/libsolver.la $(JANSSON_LIBS) $(ZLIB_LIBS) -lm
