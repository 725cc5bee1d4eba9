#ifndef API_STARTUP_H
#define API_STARTUP_H

/* Every export calls this first. The first call sets up the log and reads the options; DllMain does nothing. */
void startup(void);

#endif
