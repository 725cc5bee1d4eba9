#ifndef PLATFORM_EXPORT_H
#define PLATFORM_EXPORT_H

/* Marks a function that programs can call. On Windows d3d9.def does that, with ordinals and undecorated names. */
#ifdef _WIN32
#define EXPORT
#else
#define EXPORT __attribute__((visibility("default")))
#endif

#endif
