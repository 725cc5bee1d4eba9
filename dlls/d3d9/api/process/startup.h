#ifndef API_PROCESS_STARTUP_H
#define API_PROCESS_STARTUP_H

/* Every export calls this first. The first call sets up the log and reads the options; DllMain does nothing. */
void startup(void);

/* The running program's file name, without its folder; for a bug report, also without private words. */
const char *program_name(void);

#endif
