/* The vocabulary that the operations and the two engines share. An engine's header defines mote_value first.
 */
#ifndef MOTE_TYPES_H
#define MOTE_TYPES_H

#include "../kernels/mote_bytes.h"

#if defined(__GNUC__)
#define MOTE_NORETURN __attribute__((noreturn))
#else
#define MOTE_NORETURN __declspec(noreturn)
#endif

typedef struct mote_call mote_call;
typedef void (*mote_op)(mote_call *);

typedef enum { MOTE_TYPE_ERROR, MOTE_RANGE_ERROR, MOTE_PLAIN_ERROR } mote_error;
typedef enum { MOTE_READ, MOTE_WRITE } mote_access;

/*
 * What a Secret holds. Only a plain one can be read or written as bytes, so the counts and pointers inside
 * the others always come from C.
 */
typedef enum {
    MOTE_PLAIN,
    MOTE_CIPHER,
    MOTE_CHAIN,
    MOTE_UHASH_KEY,
    MOTE_UHASH,
    MOTE_POLY1305,
    MOTE_AEAD_LIMITS,
} mote_kind;

/* Native memory behind a JavaScript handle. It never moves, and is wiped when it is freed. */
typedef struct {
    size_t length;
    mote_kind kind;
    uint64_t data[];
} mote_secret;

/* Accepts NULL. */
void mote_secret_free(mote_secret *);

typedef enum {
    MOTE_IS_BYTES,
    MOTE_IS_SECRET,
    MOTE_IS_LIST,
    MOTE_IS_TEXT,
    MOTE_IS_DETACHED,
    MOTE_IS_OTHER
} mote_type;

/* A value's bytes. */
typedef struct {
    uint8_t *data;
    size_t length;
    mote_kind kind;
    bool is_secret;
    bool is_writable;
    bool is_uint8_array;
} mote_view;

/* A block of scratch memory. If `origin` is set it stands in for that value, and is copied to it on success.
 */
typedef struct mote_scratch_block {
    struct mote_scratch_block *next;
    mote_value origin;
    size_t length;
    mote_kind kind;
    uint64_t data[];
} mote_scratch_block;

/* The part of a call that is the same on both engines. It starts as zeros. */
typedef struct {
    mote_scratch_block *scratch;
    /* What a Secret held before this call refilled it. Another argument may still point there. */
    mote_secret *retired;
    /* The cipher is the user's own, so every buffer is worked on as a copy. */
    bool is_foreign;
    bool holds_pointers;
    bool holds_movable_pointers;
} mote_frame;

/* Memory that is wiped and freed when the call ends, however it ends. */
void *mote_scratch(mote_call *, size_t size);

/* An engine calls these when the operation has returned, and when the call ends in any way. */
void mote_call_commit(mote_call *);
void mote_call_release(mote_call *);

/* `new Secret(length)`, with `handle` as the new object. */
void mote_secret_construct(mote_call *, mote_value handle);

/*
 * What an engine provides, beside `struct mote_call` (with a member `frame`), MOTE_ENGINE_ENTRY and
 * mote_engine_argument, which gives NULL for an absent or undefined one.
 */
#define MOTE_NOT_AN_INDEX UINT64_MAX

/* The value if it is an integer from 0 to 2^53. Nothing is coerced. */
uint64_t mote_engine_index(mote_call *, mote_value);
/* Fills `view` for MOTE_IS_BYTES only. Runs no user code. */
mote_type mote_engine_inspect(mote_call *, mote_value, mote_view *view);
/* False if the value is no Secret. A closed one holds NULL. */
bool mote_engine_get_secret(mote_call *, mote_value, mote_secret **);
void mote_engine_set_secret(mote_call *, mote_value, mote_secret *);
/* Zeroed memory from malloc, or NULL. If `may_collect`, the collector hears of its size and may run. */
void *mote_engine_allocate(mote_call *, size_t size, bool may_collect);
/* One list a call, of at most `most` items; a longer one gives more than `most`. An item may be NULL. */
size_t mote_engine_list_length(mote_call *, mote_value, size_t most);
mote_value mote_engine_list_item(mote_call *, mote_value, size_t index);
/* A string's UTF-8, ending in a zero byte, which lasts until the next allocation. */
mote_span mote_engine_text(mote_call *, mote_value);
/* Calls `value.transform(step)`, which may throw. */
void mote_engine_transform(mote_call *, mote_value, int step);

/* These set the result. The first three give it back. */
mote_value mote_engine_return(mote_call *, mote_value);
mote_value mote_engine_return_bytes(mote_call *, size_t length);
mote_value mote_engine_return_start_of(mote_call *, mote_value array, size_t length);
void mote_engine_return_boolean(mote_call *, bool);
void mote_engine_return_size(mote_call *, size_t);
void mote_engine_return_text(mote_call *, const char *ascii, size_t length);

/* These release the call and leave it. */
MOTE_NORETURN void mote_engine_throw(mote_call *, mote_error, const char *message);
MOTE_NORETURN void mote_engine_throw_closed(mote_call *, mote_value secret, const char *message);

#endif
