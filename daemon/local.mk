noinst_LIBRARIES += daemon/libdaemon.a
daemon_libdaemon_a_SOURCES = \
	daemon/config.c daemon/config.h \
	daemon/cores.c daemon/cores.h \
	daemon/crew.c daemon/crew.h \
	daemon/desk.c daemon/desk.h \
	daemon/errand.c daemon/errand.h \
	daemon/intake.c daemon/intake.h \
	daemon/janitor.c daemon/janitor.h \
	daemon/journal.c daemon/journal.h \
	daemon/listener.c daemon/listener.h \
	daemon/log.c daemon/log.h \
	daemon/metrics.c daemon/metrics.h \
	daemon/office.h \
	daemon/process.c daemon/process.h \
	daemon/pump.c daemon/pump.h \
	daemon/recall.c daemon/recall.h \
	daemon/scheduler.c daemon/scheduler.h \
	daemon/secrets.c daemon/secrets.h \
	daemon/setting.c daemon/setting.h \
	daemon/supervisor.c daemon/supervisor.h \
	daemon/watch.c daemon/watch.h \
	daemon/worker.c daemon/worker.h \
	daemon/store/codec.c daemon/store/codec.h \
	daemon/store/database.c daemon/store/database.h \
	daemon/store/news.h \
	daemon/store/postgres/backend.h \
	daemon/store/postgres/driver.c \
	daemon/store/postgres/link.c \
	daemon/store/postgres/schema.c \
	daemon/store/postgres/sentinel.c \
	daemon/store/query.c \
	daemon/store/queue.c \
	daemon/store/sqlite.c \
	daemon/store/store.c daemon/store/store.h
daemon_libdaemon_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(UV_CFLAGS) $(SQLITE_CFLAGS) \
	$(POSTGRES_CFLAGS) $(SYSTEMD_CFLAGS) $(ZLIB_CFLAGS)
daemon_libs = daemon/libdaemon.a api/libhttp.a $(api_libs) $(MICROHTTPD_LIBS) $(UV_LIBS) \
	$(SQLITE_LIBS) $(POSTGRES_LIBS) $(SYSTEMD_LIBS)

bin_PROGRAMS += isudd
isudd_SOURCES = daemon/main.c
isudd_CFLAGS = $(daemon_libdaemon_a_CFLAGS)
isudd_LDADD = $(daemon_libs)
