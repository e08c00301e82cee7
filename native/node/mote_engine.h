/* The operations' view of Node-API. */
#ifndef MOTE_ENGINE_H
#define MOTE_ENGINE_H

/*
 * Only under this version does Node run a finalizer during collection. Otherwise it waits for the event loop,
 * and a busy loop would keep every dropped key in memory. No experimental function is called.
 */
#define NAPI_EXPERIMENTAL
#define NODE_API_EXPERIMENTAL_NO_WARNING
#include <node_api.h>
#include <setjmp.h>

typedef napi_value mote_value;

#define MOTE_ACCESSOR

#include "../binding/mote_types.h"

#define MOTE_MAX_ARGUMENTS 12

typedef struct mote_realm mote_realm;

struct mote_call {
    napi_env env;
    mote_realm *realm;
    napi_value result;
    size_t count;
    napi_value arguments[MOTE_MAX_ARGUMENTS];
    /* The items of the call's list, once its getters have run. */
    napi_value *items;
    size_t item_count;
    /* Room for the text of an argument's name. */
    char short_text[32];
    mote_frame frame;
    jmp_buf exit;
};

napi_value mote_node_run(napi_env, napi_callback_info, mote_op);

#define MOTE_ENGINE_ENTRY(symbol, op)                         \
    napi_value symbol(napi_env env, napi_callback_info info); \
    napi_value symbol(napi_env env, napi_callback_info info)  \
    {                                                         \
        return mote_node_run(env, info, op);                  \
    }

#endif
