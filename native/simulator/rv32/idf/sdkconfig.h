// As much of a stock ESP32-C3 configuration as the AES driver reads.
#ifndef MOTE_STAND_IN_SDKCONFIG_H
#define MOTE_STAND_IN_SDKCONFIG_H

#ifndef MOTE_CHIP_WITHOUT_AES
#define CONFIG_MBEDTLS_HARDWARE_AES 1
#endif

#endif
