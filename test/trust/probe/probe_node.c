/* Stands between Node and every operation. native/node/mote_node.c is compiled with its entry renamed. */
#include "probe.h"

napi_value probe_run(napi_env, napi_callback_info, mote_op);

napi_value mote_node_run(napi_env env, napi_callback_info info, mote_op op)
{
    probe_observe();
    return probe_run(env, info, op);
}
