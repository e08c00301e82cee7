// The engine's XSPLATFORM header. It asks for libc and libm alone, so that a bare-metal target can use it
// too.
#ifndef MOTE_XS_CONFIG_H
#define MOTE_XS_CONFIG_H

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

#define mxMachinePlatform  \
    void *waiterCondition; \
    void *waiterData;      \
    void *waiterLink;

#define mxBoundsCheck 1
#define mxParse 1
#define mxRun 1
#define mxUseDefaultBuildKeys 1
#define mxUseDefaultCStackLimit 0
#define mxUseDefaultDebug 1
#define mxUseDefaultMachinePlatform 1
#define mxUseDefaultParseScript 1
#define mxUseDefaultSharedChunks 1

#endif
