// As much of a stock ESP32-C3 configuration as our drivers read.
#ifndef MOTE_STAND_IN_SDKCONFIG_H
#define MOTE_STAND_IN_SDKCONFIG_H

#define CONFIG_SOC_RTC_FAST_MEM_SUPPORTED 1

#ifndef MOTE_CHIP_WITHOUT_AES
#define CONFIG_MBEDTLS_HARDWARE_AES 1
#endif

#endif
