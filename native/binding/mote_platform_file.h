/* Each platform says how a file is locked and made durable, if it has files. */
#ifndef MOTE_PLATFORM_FILE_H
#define MOTE_PLATFORM_FILE_H

#include "../kernels/mote_bytes.h"

/* Room for a POSIX descriptor or a Windows handle. */
typedef intptr_t mote_file;

/* Those that can fail return NULL, or why they did. */
typedef struct {
    /*
     * Opens an ordinary file, or makes one that only its owner can read. `path` is UTF-8. It takes a lock
     * that excludes every other opening, even by this process, and that ends with the process. The file's
     * name and content are durable on return, even if its last owner died in mid-write.
     */
    const char *(*open)(const char *path, mote_file *);
    /* Takes away the access of everyone but the owner. */
    const char *(*protect)(mote_file);
    /* `*length` shrinks if the file ends first. */
    const char *(*read)(mote_file, size_t at, uint8_t *out, size_t *length);
    /* Durable on return. */
    const char *(*write)(mote_file, size_t at, const uint8_t *data, size_t length);
    void (*close)(mote_file);
} mote_file_calls;

/* NULL where there are no such files. */
extern const mote_file_calls *const mote_platform_file;

#endif
