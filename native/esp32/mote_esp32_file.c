/* A board has no FileStore. */
#include "../binding/mote_platform_file.h"

const mote_file_calls *const mote_platform_file = NULL;
