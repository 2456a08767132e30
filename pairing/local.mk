noinst_LIBRARIES += pairing/libpairing.a
pairing_libpairing_a_SOURCES = \
	pairing/check.c pairing/check.h \
	pairing/duties.c \
	pairing/generator.c pairing/generator.h \
	pairing/heads.c \
	pairing/reach.c pairing/reach.h \
	pairing/rules.h \
	pairing/search.h \
	pairing/tails.c \
	pairing/timetable.h
pairing_libpairing_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS)
