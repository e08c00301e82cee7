// The C behind ram.js.
#include "xsAll.h"

#include <malloc.h>

void mote_ram_in_use(txMachine *the)
{
    fxCollectGarbage(the);
    // XS's heaps come from malloc too, but only their live part counts.
    size_t unused = (size_t)(the->maximumHeapCount - the->currentHeapCount) * sizeof(txSlot) +
                    (size_t)(the->maximumChunksSize - the->currentChunksSize);
    fxInteger(the, mxResult, (txInteger)(mallinfo().uordblks - unused));
}
