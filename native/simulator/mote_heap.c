// Where the engine's heaps come from. The functions are weak, so that a target may bring its own.
#include "xsAll.h"

// A runaway program gets "memory full" before it takes a whole computer.
#define HEAP_LIMIT ((size_t)1 << 30)

static void *allocate(const txMachine *the, size_t size)
{
    size_t held = (size_t)the->maximumChunksSize + (size_t)the->maximumHeapCount * sizeof(txSlot);
    return size <= HEAP_LIMIT - held ? malloc(size) : NULL;
}

__attribute__((weak)) void *fxAllocateChunks(txMachine *the, txSize size)
{
    return allocate(the, (size_t)size);
}

__attribute__((weak)) txSlot *fxAllocateSlots(txMachine *the, txSize count)
{
    return allocate(the, (size_t)count * sizeof(txSlot));
}

__attribute__((weak)) void fxFreeChunks(txMachine *the, void *chunks)
{
    (void)the;
    free(chunks);
}

__attribute__((weak)) void fxFreeSlots(txMachine *the, void *slots)
{
    (void)the;
    free(slots);
}
