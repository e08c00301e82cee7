/* Kept apart from the engine's headers, so that tools/check-idf.js can compile it. */
#include "sdkconfig.h"

#ifdef CONFIG_ESP_TASK_WDT_EN
#include "esp_task_wdt.h"
#endif

/* Moddable's stock configuration has no task watchdog, but a few boards add one of 5 or 10 seconds. */
void mote_board_esp32_relax_watchdog(void)
{
#ifdef CONFIG_ESP_TASK_WDT_EN
    const esp_task_wdt_config_t one_hour = {.timeout_ms = 60 * 60 * 1000, .trigger_panic = true};
    /* It fails only if the watchdog was never started. */
    (void)esp_task_wdt_reconfigure(&one_hour);
#endif
}
