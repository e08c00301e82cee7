#include "mote_blake2.h"

const uint8_t mote_blake2_sigma[10][16] = {
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    {14, 10, 4, 8, 9, 15, 13, 6, 1, 12, 0, 2, 11, 7, 5, 3},
    {11, 8, 12, 0, 5, 2, 15, 13, 10, 14, 3, 6, 7, 1, 9, 4},
    {7, 9, 3, 1, 13, 12, 11, 14, 2, 6, 5, 10, 4, 0, 15, 8},
    {9, 0, 5, 7, 2, 4, 10, 15, 14, 1, 11, 12, 6, 8, 3, 13},
    {2, 12, 6, 10, 0, 11, 8, 3, 4, 13, 7, 5, 15, 14, 1, 9},
    {12, 5, 1, 15, 14, 13, 4, 10, 0, 7, 6, 3, 9, 2, 8, 11},
    {13, 11, 7, 14, 12, 1, 3, 9, 5, 0, 15, 4, 8, 6, 2, 10},
    {6, 15, 14, 9, 11, 3, 0, 8, 12, 2, 13, 7, 1, 4, 10, 5},
    {10, 2, 8, 4, 7, 6, 1, 5, 15, 11, 9, 14, 3, 12, 13, 0},
};

void mote_blake2_start(mote_blake2 *state, const mote_blake2_function *function, const uint8_t *parameters,
                       mote_span key, bool is_last_node)
{
    memset(state, 0, sizeof *state);
    state->function = function;
    state->final_flags = MOTE_BLAKE2_LAST_BLOCK | (is_last_node ? MOTE_BLAKE2_LAST_NODE : 0);
    mote_xor(state->h.bytes, function->iv, parameters, function->width);
    if (key.length) {
        /* The key, padded with zeros, is the first block. */
        memcpy(state->pending, key.data, key.length);
        state->t = state->used = 2 * function->width;
        state->is_key_pending = true;
        state->after_key = state->h;
        function->compress(&state->after_key, state->pending, state->t, 0);
    }
}

void mote_blake2_absorb(mote_blake2 *state, const uint8_t *data, size_t length)
{
    const mote_blake2_function *function = state->function;
    size_t n = 2 * function->width;
    while (length) {
        if (state->used == n) {
            if (state->is_key_pending)
                state->h = state->after_key;
            else
                function->compress(&state->h, state->pending, state->t, 0);
            state->is_key_pending = false;
            state->used = 0;
        }
        size_t taken = n - state->used < length ? n - state->used : length;
        state->t += taken;
        if (taken == n && length > n) {
            function->compress(&state->h, data, state->t, 0);
        } else {
            memcpy(state->pending + state->used, data, taken);
            state->used += taken;
        }
        data += taken;
        length -= taken;
    }
}

void mote_blake2_finish(mote_blake2 *state)
{
    memset(state->pending + state->used, 0, 2 * state->function->width - state->used);
    state->function->compress(&state->h, state->pending, state->t, state->final_flags);
}
