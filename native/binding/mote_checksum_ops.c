/* The checksum that ends a stored record. Declared in src/native/checksum.d.ts. */
#include "../kernels/mote_crc.h"
#include "mote_call.h"

/*
 * Arguments: the record's name, then the record. Returns the place of the checksum, or NULL if it has none.
 */
static uint8_t *compute(mote_call *call, unsigned how, uint8_t checksum[4])
{
    mote_span name = mote_engine_text(call, mote_arg_value(call, 0));
    uint32_t crc = mote_crc32(0, name.data, name.length);
    mote_buffer record = mote_arg(call, 1, "record", how);
    if (record.length < 4)
        return NULL;
    mote_store_be(checksum, mote_crc32(crc, record.data, record.length - 4));
    return record.data + record.length - 4;
}

MOTE_OP(writeChecksum)
{
    uint8_t checksum[4], *place = compute(call, MOTE_WRITE, checksum);
    if (!place)
        mote_refuse(call);
    memcpy(place, checksum, 4);
}

MOTE_OP(checksumMatches)
{
    uint8_t checksum[4], *place = compute(call, MOTE_READ, checksum);
    mote_engine_return_boolean(call, place && mote_equal(place, checksum, 4));
}
