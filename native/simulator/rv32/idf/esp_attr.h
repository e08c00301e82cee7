// The emulated board never sleeps, so its RTC memory is ordinary RAM.
#ifndef MOTE_STAND_IN_ESP_ATTR_H
#define MOTE_STAND_IN_ESP_ATTR_H

#define RTC_DATA_ATTR

#endif
