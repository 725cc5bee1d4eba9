/* Runs the registered suites, each test in a process of its own. CK_RUN_SUITE=name selects one. */
#include "unit.h"

#include <stdlib.h>

enum {
    /* Only catches a hang; Check's default is too short for a busy machine. */
    TIMEOUT_SECONDS = 120
};

static SRunner *runner;

static SRunner *suite_runner(void)
{
    if (!runner)
        runner = srunner_create(NULL);
    return runner;
}

void register_suite(const char *name, void (*add_tests)(TCase *tests))
{
    Suite *suite = suite_create(name);
    TCase *tests = tcase_create(name);

    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    srunner_add_suite(suite_runner(), suite);
}

int main(void)
{
    srunner_run_all(suite_runner(), CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
