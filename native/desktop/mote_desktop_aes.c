/* On Linux, macOS and Windows: the processor's AES instructions, where they may be used. */
#include "../binding/mote_platform_aes.h"
#include "../kernels/mote_aes.h"

const mote_backend *mote_platform_aes(size_t key_length)
{
    (void)key_length;
    const mote_backend *accelerated = mote_aes_ni();
    return accelerated ? accelerated : &mote_aes_portable;
}
