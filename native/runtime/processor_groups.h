/* Uses all the processors of a large Windows machine. Windows splits more than 64 into processor groups, and before
 * Windows 11 keeps a process's threads in one of them. */
#pragma once

/* The processors that this process may use, in all groups. */
int nz_count_processors(void);

/* Moves the pool's thread `number`, whose HANDLE is `thread`, to a group that has a processor to spare for it. */
void nz_place_thread(void *thread, int number);
