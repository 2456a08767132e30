noinst_LIBRARIES += pairing/libpairing.a
pairing_libpairing_a_SOURCES = \
	pairing/clock.h \
	pairing/crew.c pairing/crew.h \
	pairing/generator.c pairing/generator.h \
	pairing/timetable.h \
	pairing/witness.c pairing/witness.h \
	pairing/check/check.c pairing/check/check.h \
	pairing/check/measure.c pairing/check/measure.h \
	pairing/check/reach.c pairing/check/reach.h \
	pairing/draft/draft.c pairing/draft/draft.h \
	pairing/draft/trees.c \
	pairing/draft/walks.c \
	pairing/network/duties.c pairing/network/duties.h \
	pairing/network/network.c pairing/network/network.h \
	pairing/rules/away.h \
	pairing/rules/connection.h \
	pairing/rules/cost.h \
	pairing/rules/duties.h \
	pairing/rules/duty_legs.h \
	pairing/rules/duty_time.h \
	pairing/rules/fdp.h \
	pairing/rules/flying.h \
	pairing/rules/layover.h \
	pairing/rules/night_legs.h \
	pairing/rules/nights.h \
	pairing/rules/purpose.h \
	pairing/rules/regulations.c \
	pairing/rules/resource.h \
	pairing/rules/resources.h \
	pairing/rules/rest.h \
	pairing/rules/rules.h \
	pairing/rules/table.h \
	pairing/search/blends.h \
	pairing/search/bounds.c \
	pairing/search/cleared.c pairing/search/cleared.h \
	pairing/search/crews.c \
	pairing/search/handover.c pairing/search/handover.h \
	pairing/search/kept.c \
	pairing/search/lanes.h \
	pairing/search/pass.h \
	pairing/search/rests.c \
	pairing/search/sweep.c pairing/search/sweep.h \
	pairing/search/team.c pairing/search/team.h \
	pairing/search/widths.c pairing/search/widths.h
pairing_libpairing_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS)
