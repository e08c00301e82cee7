// The ESP32-C3's AES peripheral takes keys of 128 and 256 bits, but not 192.
#ifndef MOTE_STAND_IN_SOC_CAPS_H
#define MOTE_STAND_IN_SOC_CAPS_H

#ifndef MOTE_CHIP_WITHOUT_AES
#define SOC_AES_SUPPORTED 1
#endif

#endif
