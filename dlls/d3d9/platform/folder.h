/* Each system's part of folder_create(). */
#ifndef PLATFORM_FOLDER_H
#define PLATFORM_FOLDER_H

#include "support/util.h"

/* Makes only the last folder of the path. True if it exists afterwards. */
bool folder_create_last(const char *path);

#endif
