#include "../mote_target.h"

#include <sys/resource.h>

#define MIB ((size_t)1 << 20)

// A runaway program gets "memory full" before it takes the whole computer.
#define HEAP_LIMIT (1024 * MIB)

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

// The engine keeps its blocks until the machine is deleted, so a running total is what it holds.
static void *allocate(size_t size)
{
    static size_t total;
    if (size > HEAP_LIMIT - total)
        return NULL;
    total += size;
    return malloc(size);
}

void *fxAllocateChunks(txMachine *the, txSize size)
{
    (void)the;
    return allocate((size_t)size);
}

txSlot *fxAllocateSlots(txMachine *the, txSize count)
{
    (void)the;
    return allocate((size_t)count * sizeof(txSlot));
}

void fxFreeChunks(txMachine *the, void *chunks)
{
    (void)the;
    free(chunks);
}

void fxFreeSlots(txMachine *the, void *slots)
{
    (void)the;
    free(slots);
}
