// Linked into the SDK's mc.so in place of its simulator's screen, so that a program runs with no window.
#include "../mote_outcome.h"

extern txPreparation *xsPreparationAndCreation(txCreation **creation);

// The default export of "main" is an async function.
void mote_sdk_run(void)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    txMachine *the = fxPrepareMachine(NULL, xsPreparationAndCreation(NULL), "motecrypt", NULL, NULL);
    if (!the)
        mote_fail("memory full");
    fxBeginHost(the);
    mxPushUndefined();
    mxPushStringC("main");
    fxAwaitImport(the, XS_IMPORT_DEFAULT);
    mxCall();
    mxRunCount(0);
    mote_conclude(the, the->stack);
    fxEndHost(the);
    fxDeleteMachine(the);
}
