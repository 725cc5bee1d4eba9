/* Records and reports failed checks. */
#include "internal.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    MOST_MESSAGES_PER_CASE = 25
};

static jmp_buf end_of_step;
static unsigned failures;
static bool skipped;
static char row[256];

void begin_outcome(void)
{
    failures = 0;
    skipped = false;
    row[0] = '\0';
}

enum outcome current_outcome(void)
{
    if (failures)
        return OUTCOME_FAIL;
    return skipped ? OUTCOME_SKIP : OUTCOME_PASS;
}

void run_guarded(void (*step)(const struct test_case *), const struct test_case *test)
{
    if (!setjmp(end_of_step))
        step(test);
    row[0] = '\0';
}

void describe(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(row, sizeof(row), format, arguments);
    va_end(arguments);
}

bool check_at(struct source_line at, bool holds, const char *format, ...)
{
    char message[512];
    va_list arguments;

    if (holds)
        return true;
    va_start(arguments, format);
    vsnprintf(message, sizeof(message), format, arguments);
    va_end(arguments);
    if (++failures <= MOST_MESSAGES_PER_CASE)
        printf("  %s:%d: %s%s%s\n", at.file, at.line, row, row[0] ? ": " : "", message);
    else if (failures == MOST_MESSAGES_PER_CASE + 1)
        printf("  (further failures are not shown)\n");
    fflush(stdout);
    return false;
}

bool check_equal_at(struct source_line at, const char *what, int64_t actual, int64_t expected)
{
    return check_at(at, actual == expected, "%s is %.0f (%#x), expected %.0f (%#x)", what, (double)actual,
                    (unsigned)actual, (double)expected, (unsigned)expected);
}

bool check_near_at(struct source_line at, const char *what, double actual, double expected, double tolerance)
{
    return check_at(at, fabs(actual - expected) <= tolerance, "%s is %g, expected %g within %g", what, actual, expected,
                    tolerance);
}

static const char *result_name(HRESULT result)
{
    static const struct {
        HRESULT result;
        const char *name;
    } names[] = {
        {D3D_OK, "D3D_OK"},
        {S_FALSE, "S_FALSE"},
        {D3DOK_NOAUTOGEN, "D3DOK_NOAUTOGEN"},
        {D3DERR_INVALIDCALL, "D3DERR_INVALIDCALL"},
        {D3DERR_NOTAVAILABLE, "D3DERR_NOTAVAILABLE"},
        {D3DERR_NOTFOUND, "D3DERR_NOTFOUND"},
        {D3DERR_MOREDATA, "D3DERR_MOREDATA"},
        {D3DERR_DEVICELOST, "D3DERR_DEVICELOST"},
        {D3DERR_DEVICENOTRESET, "D3DERR_DEVICENOTRESET"},
        {D3DERR_OUTOFVIDEOMEMORY, "D3DERR_OUTOFVIDEOMEMORY"},
        {E_OUTOFMEMORY, "E_OUTOFMEMORY"},
        {E_NOINTERFACE, "E_NOINTERFACE"},
        {E_NOTIMPL, "E_NOTIMPL"},
        {E_INVALIDARG, "E_INVALIDARG"},
        {E_FAIL, "E_FAIL"},
    };

    for (size_t i = 0; i < COUNT_OF(names); ++i) {
        if (names[i].result == result)
            return names[i].name;
    }
    return "a result";
}

bool check_result_at(struct source_line at, const char *what, HRESULT actual, HRESULT expected)
{
    return actual == expected || check_at(at, false, "%s gave %s (%#x), expected %s (%#x)", what, result_name(actual),
                                          (unsigned)actual, result_name(expected), (unsigned)expected);
}

void require_ok_at(struct source_line at, const char *what, HRESULT actual)
{
    if (!check_result_at(at, what, actual, D3D_OK))
        longjmp(end_of_step, 1);
}

void abandon_at(struct source_line at, const char *what)
{
    check_at(at, false, "%s does not hold", what);
    longjmp(end_of_step, 1);
}

void skip_case(const char *format, ...)
{
    char reason[256];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(reason, sizeof(reason), format, arguments);
    va_end(arguments);
    printf("  %s\n", reason);
    skipped = true;
    longjmp(end_of_step, 1);
}
