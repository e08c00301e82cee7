/*
 * Nettle's side of the comparison. For each line "NAME SIZE COUNT" it makes COUNT calls, keyed beforehand,
 * and prints the nanoseconds that they took. With a COUNT of 0 it prints one call's result, in hex.
 */
#include <nettle/cmac.h>
#include <nettle/eax.h>
#include <nettle/poly1305.h>
#include <nettle/umac.h>
#include <nettle/version.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { MOST = 65536, BLOCK = 16, UMAC_NONCE = 8, HEADER = 8 };

/* Keys, nonces, headers and messages are all its first bytes, as in subjects.js. */
static uint8_t pattern[MOST], out[MOST + BLOCK];

#define UMAC(bits)                                                      \
    static struct umac##bits##_ctx umac##bits##_key;                    \
    static size_t umac##bits(size_t size)                               \
    {                                                                   \
        umac##bits##_set_nonce(&umac##bits##_key, UMAC_NONCE, pattern); \
        umac##bits##_update(&umac##bits##_key, size, pattern);          \
        umac##bits##_digest(&umac##bits##_key, bits / 8, out);          \
        return bits / 8;                                                \
    }

UMAC(32)
UMAC(64)
UMAC(96)
UMAC(128)

static struct cmac_aes128_ctx cmac_key;
static struct eax_aes128_ctx eax_key;
static struct poly1305_aes_ctx poly1305_key;

static size_t cmac(size_t size)
{
    cmac_aes128_update(&cmac_key, size, pattern);
    cmac_aes128_digest(&cmac_key, BLOCK, out);
    return BLOCK;
}

static size_t eax(size_t size)
{
    eax_aes128_set_nonce(&eax_key, 12, pattern);
    eax_aes128_update(&eax_key, HEADER, pattern);
    eax_aes128_encrypt(&eax_key, size, out, pattern);
    eax_aes128_digest(&eax_key, BLOCK, out + size);
    return size + BLOCK;
}

static size_t poly1305(size_t size)
{
    poly1305_aes_set_nonce(&poly1305_key, pattern);
    poly1305_aes_update(&poly1305_key, size, pattern);
    poly1305_aes_digest(&poly1305_key, BLOCK, out);
    return BLOCK;
}

typedef size_t (*subject)(size_t size);

static subject find(const char *name)
{
    static const struct {
        const char *name;
        subject call;
    } subjects[] = {
        {"UMAC-32", umac32}, {"UMAC-64", umac64}, {"UMAC-96", umac96},        {"UMAC-128", umac128},
        {"CMAC", cmac},      {"EAX", eax},        {"Poly1305-AES", poly1305},
    };
    for (size_t i = 0; i < sizeof subjects / sizeof *subjects; i++)
        if (strcmp(name, subjects[i].name) == 0)
            return subjects[i].call;
    return NULL;
}

static long long nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

int main(void)
{
    for (size_t i = 0; i < MOST; i++)
        pattern[i] = (uint8_t)(i % 251);
    umac32_set_key(&umac32_key, pattern);
    umac64_set_key(&umac64_key, pattern);
    umac96_set_key(&umac96_key, pattern);
    umac128_set_key(&umac128_key, pattern);
    cmac_aes128_set_key(&cmac_key, pattern);
    eax_aes128_set_key(&eax_key, pattern);
    poly1305_aes_set_key(&poly1305_key, pattern);
    printf("Nettle %d.%d\n", nettle_version_major(), nettle_version_minor());

    char name[32];
    size_t size, count;
    while (fflush(stdout) == 0 && scanf("%31s %zu %zu", name, &size, &count) == 3) {
        subject call = find(name);
        if (!call || size > MOST) {
            fprintf(stderr, "cannot run %s on %zu bytes\n", name, size);
            return 1;
        }
        size_t length = call(size);
        long long start = nanoseconds();
        for (size_t i = 0; i < count; i++)
            call(size);
        if (count)
            printf("%lld", nanoseconds() - start);
        else
            for (size_t i = 0; i < length; i++)
                printf("%02x", out[i]);
        putchar('\n');
    }
    return 0;
}
