// Put before the engine's xsMemory.c, so that mote_collector.c can replace fxCollect and still call it. The
// linker's --wrap would miss the calls within that file.
#pragma weak fxCollect
void mote_engine_collect(void) __attribute__((alias("fxCollect")));
