/* What every oracle shares: arguments in hex, the message on standard input, the result in hex. */
#ifndef ORACLE_H
#define ORACLE_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Never freed: an oracle answers once and exits. */
typedef struct {
    uint8_t *data;
    size_t length;
} Bytes;

static inline void require(int condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "expected %s\n", what);
        exit(EXIT_FAILURE);
    }
}

static inline Bytes from_hex(const char *hex)
{
    Bytes bytes = {(uint8_t *)malloc(strlen(hex) / 2 + 1), strlen(hex) / 2};
    require(bytes.data != NULL, "enough memory");
    for (size_t i = 0; i < bytes.length; i++)
        require(sscanf(hex + 2 * i, "%2hhx", &bytes.data[i]) == 1, "hex");
    return bytes;
}

static inline Bytes read_input(void)
{
    Bytes bytes = {NULL, 0};
    for (size_t capacity = 4096; !feof(stdin); capacity *= 2) {
        bytes.data = (uint8_t *)realloc(bytes.data, capacity);
        require(bytes.data != NULL, "enough memory");
        bytes.length += fread(bytes.data + bytes.length, 1, capacity - bytes.length, stdin);
        require(!ferror(stdin), "readable input");
    }
    return bytes;
}

static inline void print_hex(const uint8_t *data, size_t length)
{
    for (size_t i = 0; i < length; i++)
        printf("%02x", data[i]);
}

#endif
