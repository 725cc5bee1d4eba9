/* exit() and SDL_Quit take the driver apart, whatever other threads are doing in it. These make them wait. */
#ifndef PLATFORM_SDL2_SHUTDOWN_H
#define PLATFORM_SDL2_SHUTDOWN_H

#include "support/util.h"

/* With a new context current. Gives the era, which lasts until that context's driver is shut down. */
uint32_t shutdown_watch(void);
/* False, and no end follows, if the era is over. */
bool shutdown_delay_begin(uint32_t era);
void shutdown_delay_end(void);

#endif
