#include "../mote_target.h"

#include <sys/resource.h>

#define MIB ((size_t)1 << 20)

const txCreation mote_target_creation = {
    .initialChunkSize = 8 * MIB,
    .incrementalChunkSize = 16 * MIB,
    .initialHeapCount = 64 * 1024,
    .incrementalHeapCount = 512 * 1024,
    .stackCount = 64 * 1024,
    .initialKeyCount = 65000, // nearly all that 16-bit IDs can number; a growing table would wrap them
    .nameModulo = 1993,
    .symbolModulo = 127,
    .parserBufferSize = 64 * 1024,
    .parserTableModulo = 1993,
};

bool mote_target_instructions(uint32_t *count)
{
    (void)count;
    return false;
}

// The engine asks while the stack is still shallow. Half is kept back for its collector, which recurses.
char *fxCStackLimit(void)
{
    struct rlimit limit;
    size_t size = 8 * MIB;
    if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < size)
        size = limit.rlim_cur;
    static char *lowest;
    if (!lowest)
        lowest = (char *)((uintptr_t)__builtin_frame_address(0) - size / 2);
    return lowest;
}
