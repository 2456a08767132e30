noinst_LIBRARIES += daemon/libdaemon.a
daemon_libdaemon_a_SOURCES = \
	daemon/context.h \
	daemon/job_load.c daemon/job_load.h \
	daemon/calls/blocking_call.c daemon/calls/blocking_call.h \
	daemon/calls/columns.c daemon/calls/columns.h \
	daemon/calls/dispatcher.c daemon/calls/dispatcher.h \
	daemon/calls/duals.c daemon/calls/duals.h \
	daemon/calls/http_poll.c daemon/calls/http_poll.h \
	daemon/calls/metrics.c daemon/calls/metrics.h \
	daemon/calls/pool_cache.c daemon/calls/pool_cache.h \
	daemon/calls/retention.c daemon/calls/retention.h \
	daemon/calls/submit.c daemon/calls/submit.h \
	daemon/calls/watch.c daemon/calls/watch.h \
	daemon/store/chunks.h \
	daemon/store/codec.c daemon/store/codec.h \
	daemon/store/codec_values.c daemon/store/codec_values.h \
	daemon/store/crews_codec.c daemon/store/crews_codec.h \
	daemon/store/database.c daemon/store/database.h \
	daemon/store/delta.c daemon/store/delta.h \
	daemon/store/notification.h \
	daemon/store/pool.c daemon/store/pool.h \
	daemon/store/pool_codec.c daemon/store/pool_codec.h \
	daemon/store/postgres/backend.h \
	daemon/store/postgres/driver.c \
	daemon/store/postgres/link.c \
	daemon/store/postgres/listen.c \
	daemon/store/postgres/pooler.c \
	daemon/store/postgres/schema.c \
	daemon/store/query.c \
	daemon/store/queue.c \
	daemon/store/schedule_codec.c daemon/store/schedule_codec.h \
	daemon/store/settings_codec.c daemon/store/settings_codec.h \
	daemon/store/sqlite.c \
	daemon/store/store.c daemon/store/store.h \
	daemon/store/sweeper.c daemon/store/sweeper.h \
	daemon/system/config.c daemon/system/config.h \
	daemon/system/listener.c daemon/system/listener.h \
	daemon/system/log.c daemon/system/log.h \
	daemon/system/process.c daemon/system/process.h \
	daemon/system/secrets.c daemon/system/secrets.h \
	daemon/system/setting.c daemon/system/setting.h \
	daemon/system/systemd.c daemon/system/systemd.h \
	daemon/workers/cores.c daemon/workers/cores.h \
	daemon/workers/journal.c daemon/workers/journal.h \
	daemon/workers/rounds.c daemon/workers/rounds.h \
	daemon/workers/scheduler.c daemon/workers/scheduler.h \
	daemon/workers/worker.c daemon/workers/worker.h \
	daemon/workers/worker_pool.c daemon/workers/worker_pool.h
daemon_libdaemon_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(UV_CFLAGS) $(SQLITE_CFLAGS) \
	$(POSTGRES_CFLAGS) $(SYSTEMD_CFLAGS) $(ZLIB_CFLAGS) $(ZSTD_CFLAGS)
daemon_libs = daemon/libdaemon.a api/libapi.a $(formats_libs) $(MICROHTTPD_LIBS) $(UV_LIBS) \
	$(SQLITE_LIBS) $(POSTGRES_LIBS) $(SYSTEMD_LIBS) $(ZSTD_LIBS)

bin_PROGRAMS += isudd
isudd_SOURCES = daemon/main.c
isudd_CFLAGS = $(daemon_libdaemon_a_CFLAGS)
isudd_LDADD = $(daemon_libs)
