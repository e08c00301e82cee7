/* The allocator that the bindings are compiled against in these tests, and what can be learnt from it. */
#include "probe.h"

#include <stdlib.h>

typedef struct block {
    struct block *next, **link;
    size_t size;
    _Alignas(16) uint8_t data[];
} block;

enum { UNKNOWN, HARMLESS, SECRET };
enum { WORD = 8, TABLE_BITS = 16 };

typedef struct {
    uint64_t word;
    int kind;
    /* `forget` empties the table by leaving its entries behind. */
    unsigned generation;
} entry;

/* A thread has one machine or realm, and so a probe of its own. */
static __thread struct {
    block *blocks;
    size_t held;
    bool is_rationed;
    size_t ration, refusals;
    int learning;
    unsigned generation;
    entry *table;
    size_t entries, secrets_freed;
} probe;

static entry *entry_for(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, WORD);
    size_t index = word * 0x9e3779b97f4a7c15u >> (64 - TABLE_BITS);
    for (;; index = (index + 1) % (1 << TABLE_BITS)) {
        entry *found = &probe.table[index];
        if (found->kind == UNKNOWN || found->generation != probe.generation)
            *found = (entry){word, UNKNOWN, probe.generation};
        if (found->word == word)
            return found;
    }
}

/* Addresses, lengths, and a few random bytes among zeros would be found anywhere by chance. */
static bool looks_random(const uint8_t *word)
{
    int repeats = 0;
    for (int i = 1; i < WORD; i++)
        repeats += memchr(word, word[i], (size_t)i) != NULL;
    return repeats <= 1 && word[WORD - 1] != 0;
}

static void classify(const uint8_t *bytes, size_t length, size_t stride, int kind, bool overrules)
{
    for (size_t at = 0; at + WORD <= length; at += stride) {
        entry *known = entry_for(bytes + at);
        if (!looks_random(bytes + at) || (known->kind != UNKNOWN && !overrules))
            continue;
        if (known->kind == UNKNOWN && ++probe.entries > 1 << (TABLE_BITS - 1))
            abort();
        known->kind = kind;
    }
}

size_t probe_count_secrets(const void *bytes, size_t length)
{
    size_t count = 0;
    for (size_t at = 0; probe.entries && at + WORD <= length; at++)
        count += entry_for((const uint8_t *)bytes + at)->kind == SECRET;
    return count;
}

void probe_observe(void)
{
    for (block *each = probe.learning ? probe.blocks : NULL; each; each = each->next)
        classify(each->data, each->size, WORD, probe.learning, false);
}

static bool is_refused(void)
{
    if (probe.is_rationed && probe.ration == 0)
        return ++probe.refusals;
    probe.ration--;
    return false;
}

void *probe_calloc(size_t count, size_t size)
{
    block *made = is_refused() ? NULL : calloc(1, sizeof *made + count * size);
    if (!made)
        return NULL;
    *made = (block){probe.blocks, &probe.blocks, count * size};
    if (made->next)
        made->next->link = &made->next;
    probe.blocks = made;
    probe.held += made->size;
    return made->data;
}

void *probe_malloc(size_t size)
{
    return probe_calloc(1, size);
}

static block *block_of(void *data)
{
    return (block *)((uint8_t *)data - offsetof(block, data));
}

void probe_free(void *data)
{
    if (!data)
        return;
    block *freed = block_of(data);
    probe.secrets_freed += probe_count_secrets(data, freed->size);
    *freed->link = freed->next;
    if (freed->next)
        freed->next->link = freed->link;
    probe.held -= freed->size;
    free(freed);
}

/* Only Node's table of handles uses this. It is large and holds no secret, so it is not watched. */
void *probe_realloc(void *data, size_t size)
{
    return is_refused() ? NULL : realloc(data, size);
}

MOTE_OP(ration)
{
    mote_engine_return_size(call, probe.refusals);
    probe.refusals = 0;
    probe.is_rationed = !mote_arg_is_absent(call, 0);
    if (probe.is_rationed)
        probe.ration = mote_arg_size(call, 0, INT32_MAX);
}

MOTE_OP(nativeBytes)
{
    mote_engine_return_size(call, probe.held);
}

MOTE_OP(forget)
{
    (void)call;
    probe.generation++;
    probe.learning = UNKNOWN;
    probe.entries = probe.secrets_freed = 0;
}

static int arg_kind(mote_call *call)
{
    if (!probe.table && !(probe.table = calloc(1 << TABLE_BITS, sizeof *probe.table)))
        abort();
    return (int)mote_arg_size(call, 0, SECRET);
}

MOTE_OP(learn)
{
    probe.learning = arg_kind(call);
}

MOTE_OP(declare)
{
    int kind = arg_kind(call);
    mote_span bytes = mote_arg_bytes(call, 1, "bytes");
    classify(bytes.data, bytes.length, 1, kind, true);
}

MOTE_OP(secretsHeld)
{
    size_t count = 0;
    for (block *each = probe.blocks; each; each = each->next)
        count += probe_count_secrets(each->data, each->size);
    mote_engine_return_size(call, count);
}

MOTE_OP(secretsFreed)
{
    mote_engine_return_size(call, probe.secrets_freed);
}
