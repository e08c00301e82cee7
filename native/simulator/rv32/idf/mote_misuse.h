// How a stand-in ends the run. Define MOTE_STANDS_IN_FOR first, as the name that starts the message.
#ifndef MOTE_MISUSE_H
#define MOTE_MISUSE_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static inline void require(bool condition, const char *misuse)
{
    if (condition)
        return;
    fflush(stdout);
    fprintf(stderr, MOTE_STANDS_IN_FOR " misused: %s\n", misuse);
    exit(EXIT_FAILURE);
}

#endif
