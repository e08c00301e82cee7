/*
 * The accessors that every operation calls, over values that mote_node.c has read. Part of "mote_engine.h".
 */
#ifndef MOTE_VALUES_H
#define MOTE_VALUES_H

/* mote_engine_inspect, by asking Node-API afresh. */
mote_type mote_node_inspect(mote_call *, napi_value, mote_buffer *bytes);

/* Makes a value that C has just made the result, and gives it back. */
mote_value mote_node_return_new(mote_call *, napi_value, mote_sort expected);

MOTE_INLINE mote_value mote_engine_argument(mote_call *call, int index)
{
    bool is_given = (size_t)index < call->count && call->arguments[index].sort != MOTE_SORT_UNDEFINED;
    return is_given ? &call->arguments[index] : NULL;
}

MOTE_INLINE size_t mote_engine_size(mote_call *call, mote_value value)
{
    (void)call;
    if (!value || value->sort != MOTE_SORT_NUMBER)
        return SIZE_MAX;
    double number = value->as.number, most = sizeof(size_t) > 4 ? 0x1p53 : INT32_MAX;
    return number >= 0 && number <= most && number == (double)(int64_t)number ? (size_t)(int64_t)number
                                                                              : SIZE_MAX;
}

MOTE_INLINE mote_type mote_engine_inspect(mote_call *call, mote_value value, mote_buffer *bytes)
{
    if (!value)
        return MOTE_IS_OTHER;
    /* An empty array may be a detached one. */
    if (value->sort != MOTE_SORT_UINT8_ARRAY || value->as.bytes.length == 0 || call->has_run_user_code)
        return mote_node_inspect(call, value->handle, bytes);
    *bytes = value->as.bytes;
    return MOTE_IS_UINT8_ARRAY;
}

MOTE_INLINE mote_secret **mote_engine_secret(mote_call *call, mote_value value)
{
    return value && value->sort == MOTE_SORT_SECRET ? &call->realm->places[value->as.place].secret : NULL;
}

#endif
