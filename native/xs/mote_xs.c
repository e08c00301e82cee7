/* The XS binding: see "../binding/mote_types.h" for what each function promises. */
#include "mote_engine.h"

/* Below this, the slots of the handle itself tell the collector enough. */
#define NOTICEABLE_SIZE 128
#define MOST_BALLAST 2048

void mote_xs_destructor(void *secret);
void mote_xs_construct(txMachine *the);

void mote_xs_run(txMachine *the, mote_op op)
{
    mote_call call = {.the = the, .first = mxArgv(0), .count = mxArgc};
    op(&call);
    if (call.frame.scratch || call.frame.retired) {
        mote_call_commit(&call);
        mote_call_release(&call);
    }
}

void mote_xs_destructor(void *secret)
{
    mote_secret_free(secret);
}

static void construct(mote_call *call)
{
    txMachine *the = call->the;
    mote_secret_construct(call, mxThis);
}

void mote_xs_construct(txMachine *the)
{
    mote_xs_run(the, construct);
}

/* The slot that says what sort of built-in or host object a value is, or NULL. */
MOTE_INLINE txSlot *internal_slot(mote_value value)
{
    txSlot *slot = value->kind == XS_REFERENCE_KIND ? value->value.reference->next : NULL;
    return slot && (slot->flag & XS_INTERNAL_FLAG) ? slot : NULL;
}

/* A preloaded prototype has the destructor too, but lies in ROM, where every slot is marked. */
MOTE_INLINE bool is_secret(const txSlot *slot)
{
    return slot->kind == XS_HOST_KIND && slot->value.host.variant.destructor == mote_xs_destructor &&
           !(slot->flag & XS_MARK_FLAG);
}

uint64_t mote_engine_index(mote_call *call, mote_value value)
{
    (void)call;
    if (value->kind == XS_INTEGER_KIND)
        return value->value.integer < 0 ? MOTE_NOT_AN_INDEX : (uint32_t)value->value.integer;
    if (value->kind != XS_NUMBER_KIND)
        return MOTE_NOT_AN_INDEX;
    double number = value->value.number;
    bool is_index = number >= 0 && number <= 9007199254740992.0 && number == (double)(int64_t)number;
    return is_index ? (uint64_t)(int64_t)number : MOTE_NOT_AN_INDEX;
}

mote_type mote_engine_inspect(mote_call *call, mote_value value, mote_view *view)
{
    (void)call;
    txSlot *slot = internal_slot(value), *window = NULL;
    if (!slot)
        return value->kind == XS_STRING_KIND || value->kind == XS_STRING_X_KIND ? MOTE_IS_TEXT
                                                                                : MOTE_IS_OTHER;

    view->is_uint8_array = false;
    if (slot->kind == XS_TYPED_ARRAY_KIND) {
        const txTypeDispatch *dispatch = slot->value.typedArray.dispatch;
        if (dispatch->size != 1)
            return MOTE_IS_OTHER;
        view->is_uint8_array = dispatch->constructorID == _Uint8Array;
        slot = slot->next;
    } else if (is_secret(slot)) {
        return MOTE_IS_SECRET;
    } else if (slot->kind == XS_ARRAY_KIND) {
        return MOTE_IS_LIST;
    }
    if (slot->kind == XS_DATA_VIEW_KIND) {
        window = slot;
        slot = internal_slot(window->next);
        if (!slot)
            return MOTE_IS_OTHER;
    }

    txSlot *info = slot->next;
    if (!info || info->kind != XS_BUFFER_INFO_KIND)
        return MOTE_IS_OTHER;
    if (slot->kind == XS_ARRAY_BUFFER_KIND)
        view->data = (uint8_t *)slot->value.arrayBuffer.address;
    else if (slot->kind == XS_HOST_KIND && !(slot->flag & XS_HOST_CHUNK_FLAG))
        view->data = slot->value.host.data;
    else
        return MOTE_IS_OTHER;

    txInteger length = info->value.bufferInfo.length;
    /* A view of a resizable buffer follows its length if its own size is negative. */
    txInteger offset = window ? window->value.dataView.offset : 0,
              size = window ? window->value.dataView.size : -1;
    if (!view->data || offset > length || size > length - offset)
        return MOTE_IS_DETACHED;
    view->data += offset;
    view->length = (size_t)(size < 0 ? length - offset : size);
    view->kind = MOTE_PLAIN;
    view->is_secret = false;
    view->is_writable = !(slot->flag & XS_DONT_SET_FLAG);
    return MOTE_IS_BYTES;
}

bool mote_engine_get_secret(mote_call *call, mote_value value, mote_secret **secret)
{
    (void)call;
    txSlot *slot = internal_slot(value);
    if (!slot || !is_secret(slot))
        return false;
    *secret = slot->value.host.data;
    return true;
}

void mote_engine_set_secret(mote_call *call, mote_value value, mote_secret *secret)
{
    (void)call;
    value->value.reference->next->value.host.data = secret;
}

/*
 * The collector cannot see native memory, so dropped objects could exhaust it long before the next
 * collection. A chunk of ballast, garbage at once, brings that collection forward in proportion.
 */
void *mote_engine_allocate(mote_call *call, size_t size, bool may_collect)
{
    if (may_collect && size >= NOTICEABLE_SIZE)
        fxNewChunk(call->the, (txSize)(size < MOST_BALLAST ? size : MOST_BALLAST));
    void *memory = c_calloc(1, size);
    if (memory || !may_collect)
        return memory;
    fxCollectGarbage(call->the);
    return c_calloc(1, size);
}

size_t mote_engine_list_length(mote_call *call, mote_value list, size_t most)
{
    (void)most;
    /* A preloaded array that has been changed lives on as its alias. */
    txSlot *instance = list->value.reference;
    if (instance->ID && call->the->aliasArray[instance->ID])
        instance = call->the->aliasArray[instance->ID];
    return instance->next->value.array.length;
}

/* The property itself, so a getter is never run: it is simply not Bytes. */
mote_value mote_engine_list_item(mote_call *call, mote_value list, size_t index)
{
    return mxBehaviorGetProperty(call->the, list->value.reference, XS_NO_ID, (txIndex)index, XS_OWN);
}

mote_span mote_engine_text(mote_call *call, mote_value text)
{
    (void)call;
    return (mote_span){(const uint8_t *)text->value.string, c_strlen(text->value.string)};
}

/* Leaves a call of the method on the stack, ready for its arguments. */
static void push_method(txMachine *the, mote_value object, const char *name)
{
    txID id = fxID(the, (txString)name);
    mxPushSlot(object);
    mxDub();
    mxGetID(id);
    mxCall();
}

void mote_engine_transform(mote_call *call, mote_value cipher, int step)
{
    txMachine *the = call->the;
    mxTry(the)
    {
        push_method(the, cipher, "transform");
        mxPushInteger(step);
        mxRunCount(1);
        mxPop();
    }
    mxCatch(the)
    {
        mote_call_release(call);
        fxJump(the);
    }
}

mote_value mote_engine_return(mote_call *call, mote_value value)
{
    txMachine *the = call->the;
    mxResult->kind = value->kind;
    mxResult->value = value->value;
    return mxResult;
}

/* `new Uint8Array(length)`, or a view of the first `length` bytes of `array`. */
static mote_value return_array(mote_call *call, mote_value array, size_t length)
{
    txMachine *the = call->the;
    if (length > INT32_MAX)
        mote_engine_throw(call, MOTE_RANGE_ERROR, "out of memory");
    mxPush(mxUint8ArrayConstructor);
    mxNew();
    if (array) {
        txSlot *window = array->value.reference->next->next;
        mxPushSlot(window->next);
        mxPushInteger(window->value.dataView.offset);
    }
    mxPushInteger((txInteger)length);
    mxRunCount(array ? 3 : 1);
    mxPullSlot(mxResult);
    return mxResult;
}

mote_value mote_engine_return_bytes(mote_call *call, size_t length)
{
    return return_array(call, NULL, length);
}

mote_value mote_engine_return_start_of(mote_call *call, mote_value array, size_t length)
{
    return return_array(call, array, length);
}

void mote_engine_return_boolean(mote_call *call, bool value)
{
    txMachine *the = call->the;
    mxResult->kind = XS_BOOLEAN_KIND;
    mxResult->value.boolean = value;
}

/* No XS buffer reaches 2^31 bytes. */
void mote_engine_return_size(mote_call *call, size_t value)
{
    txMachine *the = call->the;
    mxResult->kind = XS_INTEGER_KIND;
    mxResult->value.integer = (txInteger)value;
}

void mote_engine_return_text(mote_call *call, const char *ascii, size_t length)
{
    txMachine *the = call->the;
    if (length >= INT32_MAX)
        mote_engine_throw(call, MOTE_RANGE_ERROR, "out of memory");
    fxStringBuffer(the, mxResult, (txString)ascii, (txSize)length);
}

void mote_engine_throw(mote_call *call, mote_error error, const char *message)
{
    mote_call_release(call);
    txError kind = error == MOTE_TYPE_ERROR    ? XS_TYPE_ERROR
                   : error == MOTE_RANGE_ERROR ? XS_RANGE_ERROR
                                               : XS_UNKNOWN_ERROR;
    fxThrowMessage(call->the, NULL, 0, kind, "%s", message);
    abort();
}

/* StateError is a JavaScript class, and preloading leaves no moment to hand it over. The Secret throws it for
 * us. */
void mote_engine_throw_closed(mote_call *call, mote_value secret, const char *message)
{
    txMachine *the = call->the;
    mote_call_release(call);
    push_method(the, secret, "fail");
    mxPushStringC((txString)message);
    mxRunCount(1);
    mote_engine_throw(call, MOTE_PLAIN_ERROR, message);
}
