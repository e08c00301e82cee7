// The SDK's System.deepSleep does nothing on an ESP32.
#include "xsmc.h"

#include "esp_sleep.h"
#include "esp_wifi.h"

void xs_deep_sleep(xsMachine *the)
{
    int seconds = xsmcToInteger(xsArg(0));
    // This fails harmlessly if Wi-Fi was never started.
    esp_wifi_stop();
    esp_deep_sleep((seconds > 1 ? seconds : 1) * 1000000ULL);
}
