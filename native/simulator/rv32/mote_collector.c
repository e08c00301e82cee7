// The collector recurses through the closures of every module in RAM. A board preloads them into flash, where
// it does not go, so here it has a stack of its own. Otherwise a run would pass or fail by when it collects.
__attribute__((naked)) void fxCollect(void)
{
    __asm__("mv t0, sp\n"
            "la sp, mote_collector_stack_end - 16\n"
            "sw t0, 0(sp)\n"
            "sw ra, 4(sp)\n"
            "call mote_engine_collect\n"
            "lw ra, 4(sp)\n"
            "lw sp, 0(sp)\n"
            "ret");
}
