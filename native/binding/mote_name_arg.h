/* A record's name as an argument. */
#ifndef MOTE_NAME_ARG_H
#define MOTE_NAME_ARG_H

#include "mote_call.h"

#define MOTE_NAME_SIZE 16

/* A copy padded with zeros, since an engine's own text does not outlast the next allocation. */
static inline void mote_arg_name(mote_call *call, int index, char name[MOTE_NAME_SIZE])
{
    mote_span text = mote_engine_text(call, mote_arg_value(call, index));
    if (!text.data[0] || text.length >= MOTE_NAME_SIZE)
        mote_refuse(call);
    memset(name, 0, MOTE_NAME_SIZE);
    memcpy(name, text.data, text.length);
}

#endif
