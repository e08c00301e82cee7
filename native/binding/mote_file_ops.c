/* A locked file. Declared in src/native/file.d.ts. */
#include "mote_call.h"
#include "mote_platform_file.h"

typedef struct {
    mote_file file;
    bool is_open;
} opening;

/* The message is the caller's to make: a path may be longer than mote_throw has room for. */
static void report(mote_call *call, const char *problem)
{
    if (problem)
        mote_engine_return_text(call, problem, strlen(problem));
    else
        mote_engine_return_size(call, 0);
}

static opening *opening_of(mote_call *call)
{
    opening *state = mote_arg_state(call, 0, MOTE_FILE);
    if (!state->is_open)
        mote_refuse(call);
    return state;
}

MOTE_OP(openFile)
{
    opening *state = mote_arg_fill(call, 0, MOTE_FILE, sizeof *state);
    mote_span path = mote_arg_bytes(call, 1, "path");
    if (path.length < 2 || memchr(path.data, 0, path.length) != path.data + path.length - 1)
        mote_refuse(call);
    const char *problem = mote_platform_file ? mote_platform_file->open((const char *)path.data, &state->file)
                                             : "a FileStore needs Linux or macOS; on an ESP32, use NvsStore";
    state->is_open = !problem;
    report(call, problem);
}

MOTE_OP(protectFile)
{
    mote_file file = opening_of(call)->file;
    report(call, mote_platform_file->protect(file));
}

MOTE_OP(readFile)
{
    mote_file file = opening_of(call)->file;
    size_t at = mote_arg_size(call, 1, INT32_MAX);
    mote_buffer out = mote_arg(call, 2, "out", MOTE_WRITE);
    const char *problem = mote_platform_file->read(file, at, out.data, &out.length);
    if (problem)
        report(call, problem);
    else
        mote_engine_return_size(call, out.length);
}

MOTE_OP(writeFile)
{
    mote_file file = opening_of(call)->file;
    size_t at = mote_arg_size(call, 1, INT32_MAX);
    mote_span data = mote_arg_bytes(call, 2, "data");
    report(call, mote_platform_file->write(file, at, data.data, data.length));
}

MOTE_OP(closeFile)
{
    opening *state = mote_arg_state(call, 0, MOTE_FILE);
    if (state->is_open)
        mote_platform_file->close(state->file);
    state->is_open = false;
}
