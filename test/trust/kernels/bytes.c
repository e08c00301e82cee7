#include "trial.h"

#include "mote_crc.h"
#include "mote_hex.h"
#include "mote_padding.h"

#include <ctype.h>
#include <nettle/base16.h>
#include <nettle/memxor.h>

void try_bytes(size_t length)
{
    uint8_t *a = input(length), *b = memcpy(output(length), a, length), *expected = output(length), *out;
    expect(mote_equal(a, b, length));
    if (length) {
        size_t place = choose(length);
        b[place] ^= (uint8_t)(1 + choose(255));
        expect(!mote_equal(a, b, length));
    }
    b = input(length);
    memxor3(expected, a, b, length);
    const uint8_t *in = source(a, length, &out);
    mote_xor(out, in, b, length);
    expect_same(out, expected, length);
    mote_wipe(out, length);
    expect_same(out, memset(expected, 0, length), length);
}

void try_crc(size_t length)
{
    uint8_t *data = input(length);
    uint32_t crc = 0, expected = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * length; bit++)
        expected = expected >> 1 ^ ((expected ^ data[bit / 8] >> bit % 8) & 1 ? 0xedb88320 : 0);
    FOR_PARTS (length)
        crc = mote_crc32(crc, data + at, size);
    expect(crc == ~expected);
}

void try_hex(size_t length)
{
    uint8_t *bytes = input(length), *decoded = output(length);
    char *text = (char *)output(2 * length), *expected = (char *)output(2 * length);
    base16_encode_update(expected, length, bytes);
    mote_hex_encode(text, bytes, length);
    expect_same(text, expected, 2 * length);
    if (length == 0)
        return;
    size_t place = choose(2 * length);
    text[place] = (char)toupper(text[place]);
    expect(mote_hex_decode(decoded, text, length));
    expect_same(decoded, bytes, length);
    text[place] = (char)choose(256);
    expect(mote_hex_decode(decoded, text, length) == (isxdigit((uint8_t)text[place]) != 0));
}

static size_t plain_padding_length(const uint8_t *block, size_t n, mote_padding padding)
{
    size_t run = 0, filler = padding == MOTE_PKCS7 ? block[n - 1] : 0;
    while (run < n && block[n - 1 - run] == filler)
        run++;
    if (padding == MOTE_PKCS7)
        return filler <= run ? filler : 0;
    return run < n && block[n - 1 - run] == 0x80 ? run + 1 : 0;
}

/* For each size of block: good padding, then the same with any one byte changed. */
void try_padding(size_t length)
{
    size_t n = (size_t)8 << choose(5), used = length % n;
    mote_padding padding = MOTE_PKCS7 + choose(2);
    uint8_t *block = input(n);
    memset(block + used, 0, n - used);
    mote_xor_padding(block, used, n, padding);
    expect(plain_padding_length(block, n, padding) == n - used);
    expect(mote_padding_length(block, n, padding) == n - used);
    size_t place = choose(n);
    block[place] = (uint8_t)choose(256);
    expect(mote_padding_length(block, n, padding) == plain_padding_length(block, n, padding));
}
