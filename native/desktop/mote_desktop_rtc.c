/* The desktop has no RTC memory. */
#include "../binding/mote_platform_rtc.h"

const mote_rtc_calls *const mote_platform_rtc = NULL;
