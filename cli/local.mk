isud_SOURCES = \
	cli/arguments.c \
	cli/check.c \
	cli/cli.h \
	cli/files.c \
	cli/main.c \
	cli/progress.c cli/progress.h \
	cli/solve.c
isud_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS)
isud_LDADD = $(api_libs)
