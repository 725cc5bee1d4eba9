/* The system that the process runs on. */
#ifndef PLATFORM_HOST_H
#define PLATFORM_HOST_H

#include "support/text.h"

/* Appends its name and version. */
void host_describe(struct text *text);

#endif
