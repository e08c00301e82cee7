/* What a test may do to a binding from JavaScript. xs/probe.js describes each operation. */
#ifndef PROBE_H
#define PROBE_H

#include "../../../native/binding/mote_call.h"

/* Each engine calls this before every operation, so that no content of native memory goes unseen. */
void probe_observe(void);

/* How many places in `bytes`, at any alignment, hold a word that is known to be secret. */
size_t probe_count_secrets(const void *bytes, size_t length);

#endif
