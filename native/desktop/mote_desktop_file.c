/* On Linux and macOS: POSIX files, with BSD's flock. Windows has no FileStore. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif

#include "../binding/mote_platform_file.h"

#if defined(_WIN32)

const mote_file_calls *const mote_platform_file = NULL;

#else

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *problem_if(bool has_failed)
{
    return has_failed ? strerror(errno) : NULL;
}

static int flush(int file)
{
#if defined(F_FULLFSYNC)
    /* macOS's fsync stops at the drive's cache. Not every file system there has the stronger call. */
    if (fcntl(file, F_FULLFSYNC) == 0)
        return 0;
    if (errno != ENOTSUP && errno != ENOTTY && errno != EINVAL)
        return -1;
#endif
    int result;
    do
        result = fsync(file);
    while (result && errno == EINTR);
    return result;
}

/* A new file's name is in its folder, which is flushed apart from it. */
static const char *flush_folder_of(const char *path)
{
    char *name = realpath(path, NULL);
    if (!name)
        return strerror(errno);
    strrchr(name, '/')[1] = 0;
    int folder = open(name, O_RDONLY | O_CLOEXEC);
    /* EINVAL is from a file system that has nothing to flush for a folder. */
    const char *problem = problem_if(folder < 0 || (flush(folder) && errno != EINVAL));
    if (folder >= 0)
        close(folder);
    free(name);
    return problem;
}

static const char *claim(int file, const char *path)
{
    struct stat status;
    if (fstat(file, &status))
        return strerror(errno);
    if (!S_ISREG(status.st_mode))
        return "it is not an ordinary file";
    /*
     * Not fcntl's lock, which a process shares with itself, and loses by closing any descriptor of the file.
     */
    if (flock(file, LOCK_EX | LOCK_NB))
        return errno == EWOULDBLOCK ? "it is in use by another FileStore" : strerror(errno);
    return flush(file) ? strerror(errno) : flush_folder_of(path);
}

static const char *open_file(const char *path, mote_file *out)
{
    /* The last two flags keep a pipe or a terminal from having any effect before it is refused. */
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, S_IRUSR | S_IWUSR);
    if (file < 0)
        return strerror(errno);
    const char *problem = claim(file, path);
    if (problem)
        close(file);
    else
        *out = file;
    return problem;
}

static const char *protect_file(mote_file file)
{
    struct stat status;
    return problem_if(fstat((int)file, &status) ||
                      ((status.st_mode & (S_IRWXG | S_IRWXO)) && fchmod((int)file, S_IRUSR | S_IWUSR)));
}

static const char *read_file(mote_file file, size_t at, uint8_t *out, size_t *length)
{
    for (size_t done = 0; done < *length;) {
        ssize_t count = pread((int)file, out + done, *length - done, (off_t)(at + done));
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            *length = done;
        else if (errno != EINTR)
            return strerror(errno);
    }
    return NULL;
}

static const char *write_file(mote_file file, size_t at, const uint8_t *data, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t count = pwrite((int)file, data + done, length - done, (off_t)(at + done));
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            return "the file takes no more";
        else if (errno != EINTR)
            return strerror(errno);
    }
    return problem_if(flush((int)file));
}

static void close_file(mote_file file)
{
    /* A child between fork and exec shares the lock, so closing alone might not end it. */
    flock((int)file, LOCK_UN);
    close((int)file);
}

static const mote_file_calls calls = {open_file, protect_file, read_file, write_file, close_file};
const mote_file_calls *const mote_platform_file = &calls;

#endif
