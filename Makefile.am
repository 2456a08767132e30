ACLOCAL_AMFLAGS = -I build-aux/m4
AM_CPPFLAGS = -I$(top_srcdir) -D_GNU_SOURCE
AM_CFLAGS = -std=c11 -pthread
AM_LDFLAGS = -Wl,--as-needed

bin_PROGRAMS = isud
noinst_PROGRAMS =
noinst_LTLIBRARIES =
check_LTLIBRARIES =
check_PROGRAMS =
TESTS =
CLEANFILES =
EXTRA_DIST = bootstrap openapi.yaml README.md docs examples systemd

AM_TESTS_ENVIRONMENT = export ISUD_SHARED="$${ISUD_SHARED:-$(abs_top_srcdir)/../shared}" \
	ISUD_BUILD='$(abs_top_builddir)';

include solver/local.mk
include tests/solver/local.mk
include bench/local.mk
include api/local.mk
include cli/local.mk
include daemon/local.mk
include tests/local.mk
include tests/files.mk
