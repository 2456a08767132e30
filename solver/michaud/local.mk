solver_libmethods_a_SOURCES += \
	solver/michaud/equivalent.c \
	solver/michaud/equivalent.h \
	solver/michaud/levels.c \
	solver/michaud/levels.h \
	solver/michaud/method.c \
	solver/michaud/partial.c \
	solver/michaud/partial.h \
	solver/michaud/search.c \
	solver/michaud/search.h
