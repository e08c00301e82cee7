/* MD5 as MDx-MAC keys it (Preneel and van Oorschot, 1995). */
#ifndef MOTE_MD5MAC_H
#define MOTE_MD5MAC_H

#include "mote_md5.h"

/* Starts from the state `K0`, and adds word r of `K1` to the constants of round r. It is as large as MD5. */
void mote_md5mac_start(mote_hash *, const uint8_t K0[16], const uint8_t K1[16]);

#endif
