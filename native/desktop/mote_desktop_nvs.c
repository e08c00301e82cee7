/* The desktop has no NVS. */
#include "../binding/mote_platform_nvs.h"

const mote_nvs_calls *const mote_platform_nvs = NULL;
