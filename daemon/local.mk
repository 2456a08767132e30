noinst_LTLIBRARIES += daemon/libdaemon.la
daemon_libdaemon_la_SOURCES = \
	daemon/codec.c daemon/codec.h \
	daemon/config.c daemon/config.h \
	daemon/cores.c daemon/cores.h \
	daemon/desk.c daemon/desk.h \
	daemon/intake.c daemon/intake.h \
	daemon/journal.c daemon/journal.h \
	daemon/listener.c daemon/listener.h \
	daemon/log.c daemon/log.h \
	daemon/pump.c daemon/pump.h \
	daemon/recall.c daemon/recall.h \
	daemon/scheduler.c daemon/scheduler.h \
	daemon/sqlite.c daemon/sqlite.h \
	daemon/store.c daemon/store.h \
	daemon/worker.c daemon/worker.h
daemon_libdaemon_la_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(UV_CFLAGS) $(SQLITE_CFLAGS) \
	$(ZLIB_CFLAGS)
daemon_libdaemon_la_LIBADD = api/libhttp.la api/libapi.la $(UV_LIBS) $(SQLITE_LIBS)

bin_PROGRAMS += isudd
isudd_SOURCES = daemon/main.c
isudd_CFLAGS = $(daemon_libdaemon_la_CFLAGS)
isudd_LDADD = daemon/libdaemon.la
