/* Unit tests use Check. Each file registers its own suite:
 *
 *     START_TEST(empty_list_has_no_items) { ck_assert(...); } END_TEST
 *     UNIT_SUITE(list) { tcase_add_test(tests, empty_list_has_no_items); }
 */
#ifndef UNIT_H
#define UNIT_H

#include <check.h>

void register_suite(const char *name, void (*add_tests)(TCase *tests));

#define UNIT_SUITE(name)                                                                                               \
    static void add_##name##_tests(TCase *tests);                                                                      \
    __attribute__((constructor)) static void register_##name##_suite(void)                                             \
    {                                                                                                                  \
        register_suite(#name, add_##name##_tests);                                                                     \
    }                                                                                                                  \
    static void add_##name##_tests(TCase *tests)

#endif
