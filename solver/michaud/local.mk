solver_libsolver_la_SOURCES += solver/michaud/method.c
