#include "platform/host.h"

#include "platform/win32/system.h"

typedef LONG WINAPI version_function(OSVERSIONINFOW *version);
typedef const char *wine_version_function(void);
typedef void wine_host_function(const char **system, const char **release);

void host_describe(struct text *text)
{
    /* GetVersionEx tells a program only of the versions that its manifest names. */
    version_function *get_version = (version_function *)system_function(L"ntdll.dll", "RtlGetVersion");
    wine_version_function *get_wine = (wine_version_function *)system_function(L"ntdll.dll", "wine_get_version");
    wine_host_function *get_host = (wine_host_function *)system_function(L"ntdll.dll", "wine_get_host_version");
    OSVERSIONINFOW version = {.dwOSVersionInfoSize = sizeof(version)};

    if (get_wine && get_host) {
        const char *system = "", *release = "";

        get_host(&system, &release);
        text_printf(text, "Wine %s on %s %s, as ", get_wine(), system, release);
    }
    if (get_version)
        get_version(&version);
    text_printf(text, "Windows %u.%u.%u", version.dwMajorVersion, version.dwMinorVersion, version.dwBuildNumber);
}
