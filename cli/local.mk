isud_SOURCES = \
	cli/arguments.c \
	cli/check.c \
	cli/check_pairings.c cli/check_pairings.h \
	cli/cli.h \
	cli/client/call.c \
	cli/client/client.h \
	cli/client/delete.c \
	cli/client/duals.c \
	cli/client/events.c cli/client/events.h \
	cli/client/initial.c cli/client/initial.h \
	cli/client/jobs.h \
	cli/client/libcurl.c cli/client/libcurl.h \
	cli/client/list.c \
	cli/client/problem.c \
	cli/client/refusal.c \
	cli/client/reoptimize.c \
	cli/client/settings.c \
	cli/client/solution.c \
	cli/client/status.c \
	cli/client/submit.c \
	cli/client/terminal.c cli/client/terminal.h \
	cli/client/transfer.c cli/client/transfer.h \
	cli/client/view.c cli/client/view.h \
	cli/client/watch.c \
	cli/files.c cli/files.h \
	cli/help.c \
	cli/inspect.c \
	cli/main.c \
	cli/messages.c cli/messages.h \
	cli/notices.c cli/notices.h \
	cli/progress.c cli/progress.h \
	cli/solve.c \
	cli/totals.c cli/totals.h
isud_CFLAGS = $(AM_CFLAGS) $(CURL_CFLAGS) $(JANSSON_CFLAGS) $(WARNING_CFLAGS)
# libcurl is not linked: see cli/client/libcurl.h.
isud_LDADD = $(formats_libs)
