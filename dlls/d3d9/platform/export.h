#ifndef PLATFORM_EXPORT_H
#define PLATFORM_EXPORT_H

/* Marks a function that programs can call. On Windows d3d9.def does that, with ordinals and undecorated names. */
#ifdef _WIN32
#define EXPORT
#else
#define EXPORT __attribute__((visibility("default")))
#endif

/* Overlays find the device's method table by searching the 32-bit DLL for three instructions of Microsoft's
 * constructor, the first of which holds its address. This statement plants them, and jumps over them. */
#if defined(_WIN32) && defined(__i386__)
#define SIGNPOST_FOR_OVERLAYS(table)                                                                                   \
    __asm__ volatile("jmp 1f; movl %0, (%%esi); movl %%eax, 0x1000(%%esi); movl %%eax, 0x1004(%%esi); 1:"              \
                     :                                                                                                 \
                     : "i"(&(table)))
#else
#define SIGNPOST_FOR_OVERLAYS(table) ((void)0)
#endif

#endif
