/* Every check between a JavaScript value and a pointer. */
#include "mote_call.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void mote_throw(mote_call *call, mote_error error, const char *format, ...)
{
    char message[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    mote_engine_throw(call, error, message);
}

/* Only the library's own TypeScript calls the operations, so this is never a user's mistake. */
static MOTE_NORETURN void refuse(mote_call *call, mote_error error)
{
    mote_engine_throw(call, error, "invalid native call");
}

static void *allocate(mote_call *call, size_t header, size_t size)
{
    bool may_collect = !call->frame.holds_movable_pointers;
    void *memory = size <= SIZE_MAX / 2 ? mote_engine_allocate(call, header + size, may_collect) : NULL;
    if (!memory)
        mote_engine_throw(call, MOTE_RANGE_ERROR, "out of memory");
    return memory;
}

void mote_secret_free(mote_secret *secret)
{
    if (secret) {
        mote_wipe(secret->data, secret->length);
        free(secret);
    }
}

mote_secret *mote_secret_of(mote_call *call, mote_value value, bool must_be_open)
{
    mote_secret *secret;
    if (!value || !mote_engine_get_secret(call, value, &secret))
        refuse(call, MOTE_TYPE_ERROR);
    if (!secret && must_be_open)
        mote_engine_throw_closed(call, value, "already closed or finished");
    return secret;
}

void *mote_secret_fill(mote_call *call, mote_value value, mote_kind kind, size_t size)
{
    mote_secret *old = mote_secret_of(call, value, false);
    if (call->frame.retired)
        refuse(call, MOTE_PLAIN_ERROR);
    mote_secret *secret = allocate(call, sizeof *secret, size);
    secret->length = size;
    secret->kind = kind;
    call->frame.retired = old;
    mote_engine_set_secret(call, value, secret);
    return secret->data;
}

void *mote_scratch(mote_call *call, size_t size)
{
    mote_scratch_block *block = allocate(call, sizeof *block, size);
    block->next = call->frame.scratch;
    block->length = size;
    call->frame.scratch = block;
    return block->data;
}

static mote_view view_of_secret(mote_call *call, mote_value value, mote_kind kind)
{
    mote_secret *secret = mote_secret_of(call, value, true);
    if (secret->kind != kind)
        refuse(call, MOTE_TYPE_ERROR);
    return (mote_view){(uint8_t *)secret->data, secret->length, kind, .is_secret = true};
}

mote_view mote_view_of(mote_call *call, mote_value value, const char *name, mote_access access)
{
    mote_view view;
    const char *problem = "must be a Uint8Array, ArrayBuffer or DataView";
    switch (value ? mote_engine_inspect(call, value, &view) : MOTE_IS_OTHER) {
    case MOTE_IS_BYTES:
        if (access == MOTE_READ || view.is_writable)
            return view;
        problem = "is read-only";
        break;
    case MOTE_IS_SECRET:
        return view_of_secret(call, value, MOTE_PLAIN);
    case MOTE_IS_TEXT:
        problem = "must be bytes, not a string: use fromHex or TextEncoder";
        break;
    case MOTE_IS_DETACHED:
        problem = "is detached or out of bounds";
        break;
    default:
        break;
    }
    mote_throw(call, MOTE_TYPE_ERROR, "%s %s", name, problem);
}

/*
 * A user's own cipher can move, shrink or free any buffer while a kernel runs. So the kernel gets copies,
 * which are written back only if the whole call succeeds.
 */
uint8_t *mote_hold(mote_call *call, mote_value value, const mote_view *view, mote_access access)
{
    mote_frame *frame = &call->frame;
    frame->holds_pointers = true;
    frame->holds_movable_pointers |= !view->is_secret;
    if (!frame->is_foreign)
        return view->data;
    uint8_t *copy = memcpy(mote_scratch(call, view->length), view->data, view->length);
    frame->scratch->origin = access == MOTE_WRITE ? value : NULL;
    frame->scratch->kind = view->kind;
    return copy;
}

void mote_call_commit(mote_call *call)
{
    for (mote_scratch_block *block = call->frame.scratch; block; block = block->next) {
        if (!block->origin)
            continue;
        mote_view view = block->kind == MOTE_PLAIN ? mote_view_of(call, block->origin, "out", MOTE_WRITE)
                                                   : view_of_secret(call, block->origin, block->kind);
        if (view.length != block->length)
            mote_engine_throw(call, MOTE_RANGE_ERROR, "out was resized");
        memcpy(view.data, block->data, view.length);
    }
}

void mote_call_release(mote_call *call)
{
    for (mote_scratch_block *block = call->frame.scratch, *next; block; block = next) {
        next = block->next;
        mote_wipe(block->data, block->length);
        free(block);
    }
    mote_secret_free(call->frame.retired);
    call->frame = (mote_frame){0};
}

uint64_t mote_arg_integer(mote_call *call, int index, uint64_t most)
{
    mote_value value = mote_engine_argument(call, index);
    uint64_t integer = value ? mote_engine_index(call, value) : MOTE_NOT_AN_INDEX;
    if (integer > most || integer == MOTE_NOT_AN_INDEX)
        refuse(call, MOTE_RANGE_ERROR);
    return integer;
}

size_t mote_arg_length(mote_call *call, int index, const char *name)
{
    return mote_view_of(call, mote_engine_argument(call, index), name, MOTE_READ).length;
}

mote_span mote_arg_bytes(mote_call *call, int index, const char *name)
{
    mote_value value = mote_engine_argument(call, index);
    mote_view view = mote_view_of(call, value, name, MOTE_READ);
    return (mote_span){mote_hold(call, value, &view, MOTE_READ), view.length};
}

const uint8_t *mote_arg_exact(mote_call *call, int index, const char *name, size_t length)
{
    mote_span bytes = mote_arg_bytes(call, index, name);
    if (bytes.length != length)
        mote_throw(call, MOTE_RANGE_ERROR, "%s must be %u bytes", name, (unsigned)length);
    return bytes.data;
}

mote_span mote_arg_body(mote_call *call, int index, const char *name)
{
    mote_span bytes = mote_arg_bytes(call, index, name);
    bytes.length -= mote_arg_size(call, index + 1, bytes.length);
    return bytes;
}

uint8_t *mote_arg_range(mote_call *call, int index, const char *name, size_t length, mote_access access)
{
    mote_value value = mote_engine_argument(call, index);
    mote_view view = mote_view_of(call, value, name, access);
    if (length > view.length)
        refuse(call, MOTE_RANGE_ERROR);
    size_t offset = mote_arg_size(call, index + 1, view.length - length);
    return mote_hold(call, value, &view, access) + offset;
}

void *mote_arg_state(mote_call *call, int index, mote_kind kind, mote_access access, size_t *length)
{
    mote_value value = mote_engine_argument(call, index);
    mote_view view = view_of_secret(call, value, kind);
    if (length)
        *length = view.length;
    return mote_hold(call, value, &view, access);
}

void *mote_arg_sized_state(mote_call *call, int index, mote_kind kind, mote_access access, size_t size)
{
    size_t length;
    void *state = mote_arg_state(call, index, kind, access, &length);
    if (length != size)
        refuse(call, MOTE_RANGE_ERROR);
    return state;
}

bool mote_arg_is_secret(mote_call *call, int index)
{
    mote_value value = mote_engine_argument(call, index);
    mote_secret *secret;
    return value && mote_engine_get_secret(call, value, &secret);
}

void *mote_arg_fill(mote_call *call, int index, mote_kind kind, size_t size)
{
    mote_value value = mote_engine_argument(call, index);
    void *data = mote_secret_fill(call, value, kind, size);
    mote_engine_return(call, value);
    return data;
}

uint8_t *mote_arg_result(mote_call *call, int index, size_t length)
{
    mote_value out = mote_engine_argument(call, index);
    mote_secret *secret;
    mote_view view;
    if (call->frame.holds_movable_pointers)
        refuse(call, MOTE_PLAIN_ERROR);

    if (!out) {
        out = mote_engine_return_bytes(call, length);
    } else if (mote_engine_get_secret(call, out, &secret)) {
        if (!secret || secret->length != length)
            mote_secret_fill(call, out, MOTE_PLAIN, length);
        mote_engine_return(call, out);
    } else {
        view = mote_view_of(call, out, "out", MOTE_WRITE);
        if (!view.is_uint8_array)
            mote_engine_throw(call, MOTE_TYPE_ERROR, "out must be a Uint8Array");
        if (view.length < length)
            mote_throw(call, MOTE_RANGE_ERROR, "out must be at least %lu bytes", (unsigned long)length);
        if (view.length == length)
            return mote_hold(call, mote_engine_return(call, out), &view, MOTE_WRITE);
        out = mote_engine_return_start_of(call, out, length);
    }
    view = mote_view_of(call, out, "out", MOTE_WRITE);
    if (view.length != length)
        refuse(call, MOTE_PLAIN_ERROR);
    return mote_hold(call, out, &view, MOTE_WRITE);
}

void mote_check_overlap(mote_call *call, mote_span in, const uint8_t *out, size_t out_length)
{
    uintptr_t from = (uintptr_t)in.data, to = (uintptr_t)out;
    if (from != to && in.length && out_length && from < to + out_length && to < from + in.length)
        mote_engine_throw(call, MOTE_RANGE_ERROR, "out must start where the input does, or not overlap it");
}
