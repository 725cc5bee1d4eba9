/* How the log ends: with the summary at exit, and with the last calls at a crash. */
#ifndef API_PROCESS_ENDING_H
#define API_PROCESS_ENDING_H

/* Does nothing unless logging is on. */
void ending_watch_for_crashes(void);
/* At exit. Without one, an exception that was thrown last was surely caught. */
void ending_note_living_device(void);

#endif
