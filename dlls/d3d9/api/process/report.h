/* The folder that the option `report` leaves. It is kept up to date, so a program that is killed has one too. */
#ifndef API_PROCESS_REPORT_H
#define API_PROCESS_REPORT_H

#include "support/util.h"

/* Before the options are read, so that their mistakes are in the report. */
void report_listen(void);
/* Once they are known. False if no report is wanted; otherwise it takes private words out of all from here on. */
bool report_is_wanted(void);
/* After the opening lines of the log, since it changes some options. */
void report_begin(const char *program_name);
void report_end(void);

#endif
