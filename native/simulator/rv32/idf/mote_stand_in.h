// A stand-in for the IDF calls of native/esp32/mote_idf_aes.h. A chip answers most misuse with a wrong
// result, a hang or a leak; this ends the run and says what was wrong. It is plain C, so it builds anywhere.
#ifndef MOTE_STAND_IN_H
#define MOTE_STAND_IN_H

#include <stdbool.h>
#include <stdint.h>

extern bool mote_stand_in_locked;

// Running totals.
extern uint32_t mote_stand_in_blocks, mote_stand_in_lock_rounds;

// For wherever native code has given up control.
void mote_stand_in_expect_unlocked(void);

#endif
