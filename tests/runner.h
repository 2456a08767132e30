/* The main function of every Check program. */
#ifndef TESTS_RUNNER_H
#define TESTS_RUNNER_H

#include <check.h>

/* Each program defines it, to add its tests to the one case. */
void add_tests(TCase *tests);

#endif
