noinst_LIBRARIES += daemon/libdaemon.a
daemon_libdaemon_a_SOURCES = \
	daemon/blocking_call.c daemon/blocking_call.h \
	daemon/config.c daemon/config.h \
	daemon/context.h \
	daemon/cores.c daemon/cores.h \
	daemon/dispatcher.c daemon/dispatcher.h \
	daemon/http_poll.c daemon/http_poll.h \
	daemon/job_columns.c daemon/job_columns.h \
	daemon/job_duals.c daemon/job_duals.h \
	daemon/job_load.c daemon/job_load.h \
	daemon/job_submit.c daemon/job_submit.h \
	daemon/journal.c daemon/journal.h \
	daemon/listener.c daemon/listener.h \
	daemon/log.c daemon/log.h \
	daemon/metrics.c daemon/metrics.h \
	daemon/pool_cache.c daemon/pool_cache.h \
	daemon/process.c daemon/process.h \
	daemon/retention.c daemon/retention.h \
	daemon/rounds.c daemon/rounds.h \
	daemon/scheduler.c daemon/scheduler.h \
	daemon/secrets.c daemon/secrets.h \
	daemon/setting.c daemon/setting.h \
	daemon/systemd.c daemon/systemd.h \
	daemon/watch.c daemon/watch.h \
	daemon/worker.c daemon/worker.h \
	daemon/worker_pool.c daemon/worker_pool.h \
	daemon/store/codec.c daemon/store/codec.h \
	daemon/store/database.c daemon/store/database.h \
	daemon/store/delta.c daemon/store/delta.h \
	daemon/store/notification.h \
	daemon/store/pool.c daemon/store/pool.h \
	daemon/store/postgres/backend.h \
	daemon/store/postgres/driver.c \
	daemon/store/postgres/link.c \
	daemon/store/postgres/listen.c \
	daemon/store/postgres/pooler.c \
	daemon/store/postgres/schema.c \
	daemon/store/query.c \
	daemon/store/queue.c \
	daemon/store/sqlite.c \
	daemon/store/store.c daemon/store/store.h \
	daemon/store/sweeper.c daemon/store/sweeper.h
daemon_libdaemon_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(UV_CFLAGS) $(SQLITE_CFLAGS) \
	$(POSTGRES_CFLAGS) $(SYSTEMD_CFLAGS) $(ZLIB_CFLAGS) $(ZSTD_CFLAGS)
daemon_libs = daemon/libdaemon.a api/libapi.a $(formats_libs) $(MICROHTTPD_LIBS) $(UV_LIBS) \
	$(SQLITE_LIBS) $(POSTGRES_LIBS) $(SYSTEMD_LIBS) $(ZSTD_LIBS)

bin_PROGRAMS += isudd
isudd_SOURCES = daemon/main.c
isudd_CFLAGS = $(daemon_libdaemon_a_CFLAGS)
isudd_LDADD = $(daemon_libs)
