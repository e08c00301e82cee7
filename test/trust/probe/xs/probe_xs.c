/* Stands between XS and every operation. native/xs/mote_xs.c is compiled with its entries renamed. */
#include "../probe.h"

void probe_run(txMachine *, mote_op);
void probe_construct(txMachine *);

/* The engine collects at every allocation while this is 1. Only a build with mxStress has it. */
extern int gxStress __attribute__((weak));

#define MOTE_EACH_DESTRUCTOR(name)
#define MOTE_EACH_FUNCTION(name) void name(txMachine *);
#include "mote_host_list.h"
#undef MOTE_EACH_FUNCTION

static struct {
    const char *name;
    txCallback function;
    size_t calls, returns;
} functions[] = {
#define MOTE_EACH_FUNCTION(name) {#name, name, 0, 0},
#include "mote_host_list.h"
};

static size_t stress_period;

static MOTE_NOINLINE size_t index_of_callee(txMachine *the)
{
    txCallback callee = mxFunctionInstanceCode(mxFunction->value.reference)->value.callback.address;
    size_t index = 0;
    while (functions[index].function != callee)
        index++;
    return index;
}

/* No operation stands for `new Secret`. */
static void run(txMachine *the, mote_op op)
{
    if (op)
        probe_run(the, op);
    else
        probe_construct(the);
}

void mote_xs_run(txMachine *the, mote_op op)
{
    probe_observe();
    if (!stress_period) {
        run(the, op);
        return;
    }
    /* Only a call holds pointers, so between calls a collection would prove nothing. */
    const int outer = gxStress;
    const size_t called = index_of_callee(the);
    gxStress = outer || functions[called].calls++ % stress_period == 0;
    mxTry(the)
    {
        run(the, op);
    }
    mxCatch(the)
    {
        gxStress = outer;
        fxJump(the);
    }
    gxStress = outer;
    functions[called].returns++;
}

void mote_xs_construct(txMachine *the)
{
    mote_xs_run(the, NULL);
}

void probe_stress(txMachine *the)
{
    stress_period = (size_t)fxToInteger(the, mxArgv(0));
}

void probe_unreached(txMachine *the)
{
    txInteger skipped = fxToInteger(the, mxArgv(0));
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        if (!functions[i].returns && skipped-- == 0)
            fxStringX(the, mxResult, (txString)functions[i].name);
}

void probe_collect(txMachine *the)
{
    fxCollectGarbage(the);
}

void probe_heap_bytes(txMachine *the)
{
    fxInteger(the, mxResult, the->maximumChunksSize + the->maximumHeapCount * (txInteger)sizeof(txSlot));
}

static size_t secrets_between(const void *start, const void *end)
{
    return probe_count_secrets(start, (size_t)((const char *)end - (const char *)start));
}

/* Free room too, which is where garbage and the copies that compaction leaves are. */
void probe_secrets_in_heap(txMachine *the)
{
    size_t count = secrets_between(the->stackBottom, the->stackTop);
    for (txBlock *block = the->firstBlock; block; block = block->nextBlock)
        count += secrets_between(block, block->limit);
    for (txSlot *heap = the->firstHeap; heap; heap = heap->next)
        count += secrets_between(heap, heap->value.reference);
    fxInteger(the, mxResult, (txInteger)count);
}

void probe_outside(txMachine *the)
{
    txInteger length = fxToInteger(the, mxArgv(0));
    fxNewHostObject(the, free);
    mxPullSlot(mxResult);
    fxSetHostBuffer(the, mxResult, calloc(1, (size_t)length), length);
    if (fxToBoolean(the, mxArgv(1)))
        fxPetrifyHostBuffer(the, mxResult);
}
