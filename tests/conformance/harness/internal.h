/* What the parts of the harness share. */
#ifndef CONFORMANCE_HARNESS_INTERNAL_H
#define CONFORMANCE_HARNESS_INTERNAL_H

#include "harness.h"

enum outcome {
    OUTCOME_PASS,
    OUTCOME_FAIL,
    OUTCOME_SKIP
};

void begin_outcome(void);
enum outcome current_outcome(void);
/* Runs a step of a case, and returns early if that step abandons or skips the case. */
void run_guarded(void (*step)(const struct test_case *), const struct test_case *test);

enum outcome run_case(const struct test_case *test);
void release_shared_objects(void);

HWND open_window(int width, int height);
void close_window(void *window);

#endif
