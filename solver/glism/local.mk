solver_libsolver_la_SOURCES += solver/glism/method.c
