/* The native half of board.js. */
#include "xsmc.h"

/* mcrez writes these beside the resources. */
extern int mcCountResources(void *unused);
extern const char *mcGetResourceName(void *unused, int index);

void mote_board_resource_name(xsMachine *the)
{
    int index = xsmcToInteger(xsArg(0));
    if (index >= 0 && index < mcCountResources(NULL))
        xsmcSetString(xsResult, (char *)mcGetResourceName(NULL, index));
}

void mote_board_relax_watchdog(xsMachine *the)
{
    (void)the;
#if ESP32
    extern void mote_board_esp32_relax_watchdog(void);
    mote_board_esp32_relax_watchdog();
#endif
}
