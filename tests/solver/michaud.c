#include "tests/solver/cases.h"

void add_tests(TCase *tests) { (void)tests; }
