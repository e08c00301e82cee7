/* On Linux, macOS and Windows: the processor's AES instructions, unless MOTECRYPT_PORTABLE=1 says otherwise.
 */
#include "../binding/mote_platform_aes.h"
#include "../kernels/mote_aes.h"

#include <stdlib.h>

const mote_backend *mote_platform_aes(size_t key_length)
{
    (void)key_length;
    const char *portable = getenv("MOTECRYPT_PORTABLE");
    const mote_backend *accelerated = portable && strcmp(portable, "1") == 0 ? NULL : mote_aes_ni();
    return accelerated ? accelerated : &mote_aes_portable;
}
