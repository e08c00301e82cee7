/*
 * What a native operation is written against. Each one exists once, and runs on XS and on Node through that
 * engine's "mote_engine.h".
 *
 * An operation reads and checks all its arguments, then runs a kernel, then returns. These functions throw by
 * jumping out of it, and Node may start it again, so it changes nothing until the last argument is read. It
 * reads:
 *   1. its cipher, which is always argument 0, because a user's own cipher runs JavaScript;
 *   2. its result or tag, or a Secret that it fills, because allocating moves XS's buffers;
 *   3. everything else.
 * A wrong order is an error on first use, not a stale pointer.
 */
#ifndef MOTE_CALL_H
#define MOTE_CALL_H

#include "mote_engine.h"

/* An engine-neutral operation, `name` in src/native. The body that follows has `call` in scope. */
#define MOTE_OP(name)                            \
    static void name##_op(mote_call *call);      \
    MOTE_ENGINE_ENTRY(mote_op_##name, name##_op) \
    static void name##_op(mote_call *call)

MOTE_NORETURN void mote_throw(mote_call *, mote_error, const char *format, ...);

MOTE_INLINE bool mote_arg_is_absent(mote_call *call, int index)
{
    return !mote_engine_argument(call, index);
}

/* An integer from 0 to `most`. */
uint64_t mote_arg_integer(mote_call *, int index, uint64_t most);

MOTE_INLINE size_t mote_arg_size(mote_call *call, int index, size_t most)
{
    return (size_t)mote_arg_integer(call, index, most);
}

/* The length of Bytes or a plain Secret. Unlike their address, it may be read before the result is made. */
size_t mote_arg_length(mote_call *, int index, const char *name);

/* Bytes, or a plain Secret. */
mote_span mote_arg_bytes(mote_call *, int index, const char *name);

/* The same, of exactly `length` bytes. */
const uint8_t *mote_arg_exact(mote_call *, int index, const char *name, size_t length);

/* The same, but for its last bytes, as many as argument `index + 1` says. */
mote_span mote_arg_body(mote_call *, int index, const char *name);

/* `length` bytes of Bytes or a plain Secret, from the offset in argument `index + 1`. */
uint8_t *mote_arg_range(mote_call *, int index, const char *name, size_t length, mote_access);

/* The contents of a Secret of that kind. `length`, if not NULL, receives their size. */
void *mote_arg_state(mote_call *, int index, mote_kind, mote_access, size_t *length);

/* The same, of exactly `size` bytes. */
void *mote_arg_sized_state(mote_call *, int index, mote_kind, mote_access, size_t size);

/* Whether the argument is a Secret, open or not. */
bool mote_arg_is_secret(mote_call *, int index);

/* Zeroed memory that replaces what a Secret holds. The Secret becomes the result. */
void *mote_arg_fill(mote_call *, int index, mote_kind, size_t size);

/*
 * Makes the result from an optional `out`, by the library's rule: itself if it has `length` bytes, a view of
 * its start if it has more, a new array if it is absent. A Secret takes that length.
 */
uint8_t *mote_arg_result(mote_call *, int index, size_t length);

/* Throws unless `out` starts where `in` does or is clear of it. */
void mote_check_overlap(mote_call *, mote_span in, const uint8_t *out, size_t out_length);

/* For the other files of this folder. */
mote_view mote_view_of(mote_call *, mote_value, const char *name, mote_access);
uint8_t *mote_hold(mote_call *, mote_value, const mote_view *, mote_access);
mote_secret *mote_secret_of(mote_call *, mote_value, bool must_be_open);
void *mote_secret_fill(mote_call *, mote_value, mote_kind, size_t size);

#endif
