solver_libmethods_a_SOURCES += \
	solver/engine/direction.c \
	solver/engine/dive.c \
	solver/engine/duals.c \
	solver/engine/gaps.c \
	solver/engine/gather.c \
	solver/engine/group.c \
	solver/engine/loop.c \
	solver/engine/method.c \
	solver/engine/moves.c \
	solver/engine/moves.h \
	solver/engine/proof.c \
	solver/engine/proof.h \
	solver/engine/rota.c \
	solver/engine/rota.h \
	solver/engine/rounding.c \
	solver/engine/sample_index.c \
	solver/engine/sample_index.h \
	solver/engine/engine.h \
	solver/engine/widen.c \
	solver/engine/zoom.c
