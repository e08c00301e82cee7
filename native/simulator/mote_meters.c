// The C behind `motecrypt/simulator`.
#include "mote_target.h"

// xsMemory.c is compiled with its allocators renamed, so the rest of the engine reaches them through here.
txSlot *fxDuplicateSlotUncounted(txMachine *the, txSlot *slot);
txSlot *fxNewSlotUncounted(txMachine *the);
void *fxNewChunkUncounted(txMachine *the, txSize size);
void *fxNewGrowableChunkUncounted(txMachine *the, txSize size, txSize capacity);
void *fxRenewChunkUncounted(txMachine *the, void *data, txSize size);

static uint64_t allocations;

txSlot *fxDuplicateSlot(txMachine *the, txSlot *slot)
{
    allocations++;
    return fxDuplicateSlotUncounted(the, slot);
}

txSlot *fxNewSlot(txMachine *the)
{
    allocations++;
    return fxNewSlotUncounted(the);
}

void *fxNewChunk(txMachine *the, txSize size)
{
    allocations++;
    return fxNewChunkUncounted(the, size);
}

void *fxNewGrowableChunk(txMachine *the, txSize size, txSize capacity)
{
    allocations++;
    return fxNewGrowableChunkUncounted(the, size, capacity);
}

// If the chunk cannot be resized where it is, the caller goes on to make a new one, which is counted then.
void *fxRenewChunk(txMachine *the, void *data, txSize size)
{
    void *resized = fxRenewChunkUncounted(the, data, size);
    allocations += resized != NULL;
    return resized;
}

void mote_simulator_allocations(txMachine *the)
{
    fxNumber(the, mxResult, (txNumber)allocations);
}

// Thirty bits, so that the count and the difference of two are integers to XS, which needs no soft float.
void mote_simulator_instructions(txMachine *the)
{
    uint32_t count;
    if (!mote_target_instructions(&count))
        mxUnknownError("instructions() needs `motecrypt run --on rv32`");
    fxInteger(the, mxResult, (txInteger)(count & 0x3fffffff));
}
