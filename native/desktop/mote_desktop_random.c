/* On Linux, macOS and Windows: the operating system's generator. */
#if defined(_WIN32)
#define _CRT_RAND_S
#include <stdlib.h>
#else
#include <sys/random.h>
#include <unistd.h>
#endif

#include "../binding/mote_platform_random.h"

#if defined(_WIN32)

#define MOST_AT_ONCE sizeof(unsigned)

static bool fill(uint8_t *out, size_t length)
{
    unsigned word;
    if (rand_s(&word))
        return false;
    memcpy(out, &word, length);
    return true;
}

#else

#define MOST_AT_ONCE 256

static bool fill(uint8_t *out, size_t length)
{
    return getentropy(out, length) == 0;
}

#endif

const char *mote_platform_random(uint8_t *out, size_t length)
{
    for (size_t at = 0; at < length; at += MOST_AT_ONCE)
        if (!fill(out + at, length - at < MOST_AT_ONCE ? length - at : MOST_AT_ONCE))
            return "the operating system refused";
    return NULL;
}
