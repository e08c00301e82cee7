// How a program ends. This is shared by the simulator's engine and the SDK's.
#ifndef MOTE_OUTCOME_H
#define MOTE_OUTCOME_H

#include "xsAll.h"

__attribute__((noreturn)) void mote_fail(const char *message);

// Runs promise jobs until none is left. Fails unless `promise` is then fulfilled and no rejection unhandled.
void mote_conclude(txMachine *the, txSlot *promise);

#endif
