solver_libsolver_la_SOURCES += solver/mam/method.c
