/*
 * To Valgrind's Memcheck a secret is an undefined value: it follows one through every computation, and
 * reports any branch or address that depends on it. The __wrap_ functions are the only places where one
 * becomes public.
 */
#include "../../../native/binding/mote_call.h"
#include "../tiers.h"
#include "mote_padding.h"

#include <valgrind/memcheck.h>

#define REVEAL(variable) VALGRIND_MAKE_MEM_DEFINED(&(variable), sizeof(variable))

#define HOST_FUNCTION(name)                    \
    static void name##_op(mote_call *call);    \
    MOTE_ENGINE_ENTRY(marks_##name, name##_op) \
    static void name##_op(mote_call *call)

/* The tier's name, after a minus sign if it cannot run here. Undefined past the last. */
HOST_FUNCTION(use_tier)
{
    unsigned tier = (unsigned)mote_arg_size(call, 0, TIER_COUNT);
    char name[20];
    if (tier < TIER_COUNT)
        mote_engine_return_text(call, name,
                                sprintf(name, "%s%s", use_tier(tier) ? "" : "-", tier_name(tier)));
}

HOST_FUNCTION(conceal)
{
    mote_span bytes = mote_arg_bytes(call, 0, "bytes");
    VALGRIND_MAKE_MEM_UNDEFINED(bytes.data, bytes.length);
}

/* Whether the last byte depends on a secret. */
HOST_FUNCTION(is_secret)
{
    mote_span bytes = mote_arg_bytes(call, 0, "bytes");
    uint8_t undefined = 0;
    (void)VALGRIND_GET_VBITS(bytes.data + bytes.length - 1, &undefined, 1);
    mote_engine_return_boolean(call, undefined != 0);
}

HOST_FUNCTION(errors)
{
    mote_engine_return_size(call, VALGRIND_COUNT_ERRORS);
}

bool __real_mote_equal(const uint8_t *a, const uint8_t *b, size_t length);
bool __wrap_mote_equal(const uint8_t *a, const uint8_t *b, size_t length)
{
    bool verdict = __real_mote_equal(a, b, length);
    REVEAL(verdict);
    return verdict;
}

/* The caller learns it from the length of the plaintext. */
size_t __real_mote_padding_length(const uint8_t *block, size_t block_size, mote_padding);
size_t __wrap_mote_padding_length(const uint8_t *block, size_t block_size, mote_padding padding)
{
    size_t length = __real_mote_padding_length(block, block_size, padding);
    REVEAL(length);
    return length;
}

/* XS finds the end of a string by testing each byte for zero, so digits are secret only within the kernels.
 */
void __real_mote_hex_encode(char *text, const uint8_t *bytes, size_t length);
void __wrap_mote_hex_encode(char *text, const uint8_t *bytes, size_t length)
{
    __real_mote_hex_encode(text, bytes, length);
    VALGRIND_MAKE_MEM_DEFINED(text, 2 * length);
}

bool __real_mote_hex_decode(uint8_t *bytes, const char *text, size_t length);
bool __wrap_mote_hex_decode(uint8_t *bytes, const char *text, size_t length)
{
    VALGRIND_MAKE_MEM_UNDEFINED(text, 2 * length);
    bool verdict = __real_mote_hex_decode(bytes, text, length);
    VALGRIND_MAKE_MEM_DEFINED(text, 2 * length);
    REVEAL(verdict);
    return verdict;
}

/*
 * Key wrap reaches its verdict in TypeScript, from the integers that these two operations give it. The engine
 * tests those for overflow, so they are revealed while a key is unwrapped. The counts on RV32 cover that
 * step.
 */
static bool reveals_integers;

HOST_FUNCTION(reveal_integers)
{
    reveals_integers = mote_arg_size(call, 0, 1);
}

#define REVEALING(op)                         \
    void __real_mote_op_##op(txMachine *the); \
    void __wrap_mote_op_##op(txMachine *the)  \
    {                                         \
        __real_mote_op_##op(the);             \
        if (reveals_integers)                 \
            REVEAL(mxResult->value.integer);  \
    }

REVEALING(readInteger)
REVEALING(orOfLast)
