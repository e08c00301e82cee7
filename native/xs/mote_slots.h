/*
 * Reading values on XS. Every argument passes through here, so these are inline: a call would cost as much
 * again.
 */
#ifndef MOTE_SLOTS_H
#define MOTE_SLOTS_H

void mote_xs_destructor(void *secret);
size_t mote_xs_size_of_number(mote_call *, mote_value);

MOTE_INLINE mote_value mote_engine_argument(mote_call *call, int index)
{
    txSlot *slot = call->first - index;
    return index < call->count && slot->kind != XS_UNDEFINED_KIND ? slot : NULL;
}

/* The slot that says what sort of built-in or host object a value is, or NULL. */
MOTE_INLINE txSlot *mote_xs_internal_slot(mote_value value)
{
    txSlot *slot = value && value->kind == XS_REFERENCE_KIND ? value->value.reference->next : NULL;
    return slot && (slot->flag & XS_INTERNAL_FLAG) ? slot : NULL;
}

MOTE_INLINE bool mote_xs_is_secret(const txSlot *slot)
{
    return slot->kind == XS_HOST_KIND && slot->value.host.variant.destructor == mote_xs_destructor;
}

MOTE_INLINE size_t mote_engine_size(mote_call *call, mote_value value)
{
    if (value && value->kind == XS_INTEGER_KIND)
        return value->value.integer < 0 ? SIZE_MAX : (size_t)value->value.integer;
    return value && value->kind == XS_NUMBER_KIND ? mote_xs_size_of_number(call, value) : SIZE_MAX;
}

MOTE_INLINE bool mote_xs_is_text(mote_value value)
{
    return value && (value->kind == XS_STRING_KIND || value->kind == XS_STRING_X_KIND);
}

MOTE_INLINE mote_type mote_engine_inspect(mote_call *call, mote_value value, mote_buffer *bytes)
{
    (void)call;
    txSlot *slot = mote_xs_internal_slot(value);
    if (!slot)
        return mote_xs_is_text(value) ? MOTE_IS_TEXT : MOTE_IS_OTHER;

    mote_type type = MOTE_IS_BUFFER;
    /* A view whose size is negative follows the length of a resizable buffer. */
    txInteger offset = 0, size = -1;
    if (slot->kind == XS_TYPED_ARRAY_KIND && slot->value.typedArray.dispatch->size == 1) {
        if (slot->value.typedArray.dispatch->constructorID == _Uint8Array)
            type = MOTE_IS_UINT8_ARRAY;
        slot = slot->next;
    }
    if (slot->kind == XS_DATA_VIEW_KIND && slot->next->kind == XS_REFERENCE_KIND) {
        offset = slot->value.dataView.offset;
        size = slot->value.dataView.size;
        slot = slot->next->value.reference->next;
    }

    uint8_t *data;
    if (slot->kind == XS_ARRAY_BUFFER_KIND)
        data = (uint8_t *)slot->value.arrayBuffer.address;
    else if (slot->kind == XS_HOST_KIND && !(slot->flag & XS_HOST_CHUNK_FLAG))
        data = slot->value.host.data;
    else
        return MOTE_IS_OTHER;
    if (!slot->next || slot->next->kind != XS_BUFFER_INFO_KIND)
        return MOTE_IS_OTHER;

    txInteger rest = slot->next->value.bufferInfo.length - offset;
    if (!data || rest < 0 || size > rest)
        return MOTE_IS_DETACHED;
    *bytes = (mote_buffer){data + offset, (size_t)(size < 0 ? rest : size)};
    return slot->flag & XS_DONT_SET_FLAG ? MOTE_IS_READ_ONLY : type;
}

/* A preloaded prototype has the destructor too, but lies in ROM, where every slot is marked. */
MOTE_INLINE mote_secret **mote_engine_secret(mote_call *call, mote_value value)
{
    (void)call;
    txSlot *slot = mote_xs_internal_slot(value);
    return slot && mote_xs_is_secret(slot) && !(slot->flag & XS_MARK_FLAG)
               ? (mote_secret **)&slot->value.host.data
               : NULL;
}

#endif
