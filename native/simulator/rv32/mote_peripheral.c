// The C behind peripheral.js.
#include "idf/mote_stand_in.h"
#include "xsAll.h"

void mote_peripheral_blocks(txMachine *the)
{
    fxUnsigned(the, mxResult, mote_stand_in_blocks);
}

void mote_peripheral_lock_rounds(txMachine *the)
{
    fxUnsigned(the, mxResult, mote_stand_in_lock_rounds);
}
