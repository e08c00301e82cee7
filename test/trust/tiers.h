/* Lets one process try each back end in turn. The linker must wrap mote_cpu_has and mote_platform_aes. */
#ifndef TIERS_H
#define TIERS_H

#include <stdbool.h>

enum { TIER_COUNT = 7 };

const char *tier_name(unsigned tier);

/* Keys made from now on use this tier. False if the processor lacks it: the best one below it stands in. */
bool use_tier(unsigned tier);

#endif
