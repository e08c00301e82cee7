/*
 * The operations' view of XS. It reads slots through xsAll.h, as some of the SDK's own modules do: the public
 * macros differ between engine versions, coerce their arguments, and throw errors that name nothing.
 */
#ifndef MOTE_ENGINE_H
#define MOTE_ENGINE_H

#include "xsAll.h"

typedef txSlot *mote_value;

#define MOTE_ACCESSOR MOTE_INLINE

#include "../binding/mote_types.h"

struct mote_call {
    txMachine *the;
    /* Arguments run down the stack from here, and the stack never moves. */
    txSlot *first;
    int count;
    mote_frame frame;
};

#include "mote_slots.h"

void mote_xs_run(txMachine *, mote_op);

#define MOTE_ENGINE_ENTRY(symbol, op) \
    void symbol(txMachine *the);      \
    void symbol(txMachine *the)       \
    {                                 \
        mote_xs_run(the, op);         \
    }

#endif
