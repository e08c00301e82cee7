/* On Linux, macOS and Windows: the processor's own instructions, where they may be used. */
#include "mote_desktop_aes.h"
#include "../binding/mote_platform_aes.h"
#include "../kernels/mote_aes.h"

const mote_backend *mote_platform_aes(size_t key_length)
{
    (void)key_length;
#if defined(MOTE_X86_64) || defined(MOTE_ARM64)
    if (mote_cpu_has(MOTE_CPU_AES))
        return &mote_aes_native;
#endif
    return &mote_aes_portable;
}

#if MOTE_HAS_SHORTCUTS
const mote_ghash_backend *mote_platform_ghash(void)
{
#if defined(MOTE_X86_64) || defined(MOTE_ARM64)
    if (mote_cpu_has(MOTE_CPU_CLMUL))
        return &mote_ghash_native;
#endif
    return NULL;
}
#endif
