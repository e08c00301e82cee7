/* host IMAGE MACHINES: runs an image on that many machines, each in a thread, with heaps nearer a board's
 * size. */
#include "mote_outcome.h"
#include "mote_runner.h"
#include "mote_target.h"

#include <pthread.h>

enum { KIB = 1024, MOST_MACHINES = 8, C_STACK = 16 * KIB * KIB };

const txCreation mote_target_creation = {
    .initialChunkSize = 256 * KIB,
    .incrementalChunkSize = 64 * KIB,
    .initialHeapCount = 8 * KIB,
    .incrementalHeapCount = 4 * KIB,
    .stackCount = 4 * KIB,
    .initialKeyCount = 8 * KIB,
    .nameModulo = 1993,
    .symbolModulo = 127,
    .parserBufferSize = 64 * KIB,
    .parserTableModulo = 1993,
};

bool mote_target_instructions(uint32_t *count)
{
    (void)count;
    return false;
}

char *fxCStackLimit(void)
{
    static __thread uintptr_t lowest;
    if (!lowest)
        lowest = (uintptr_t)__builtin_frame_address(0) - C_STACK / 2;
    return (char *)lowest;
}

/* Zeroed, so that a scan finds only what this machine left. */
void *fxAllocateChunks(txMachine *the, txSize size)
{
    (void)the;
    return calloc(1, (size_t)size);
}

txSlot *fxAllocateSlots(txMachine *the, txSize count)
{
    (void)the;
    return calloc((size_t)count, sizeof(txSlot));
}

void fxFreeChunks(txMachine *the, void *chunks)
{
    (void)the;
    free(chunks);
}

void fxFreeSlots(txMachine *the, void *slots)
{
    (void)the;
    free(slots);
}

/* The runner can load modules for one machine at a time, so each holds this until its first rendezvous. */
static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;
static pthread_barrier_t loaded;

void probe_rendezvous(txMachine *the)
{
    (void)the;
    static __thread bool has_loaded;
    if (!has_loaded)
        pthread_mutex_unlock(&loading);
    has_loaded = true;
    pthread_barrier_wait(&loaded);
}

static void *run(void *image)
{
    pthread_mutex_lock(&loading);
    mote_run_image(image);
    return NULL;
}

int main(int argc, char **argv)
{
    static uint64_t image[KIB * KIB];
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    int machines = file ? atoi(argv[2]) : 0;
    if (machines < 1 || machines > MOST_MACHINES || !fread(image, 1, sizeof image, file) || !feof(file))
        mote_fail("host: expected an image of under 8 MiB, and 1 to 8 machines");
    fclose(file);
    setvbuf(stdout, NULL, _IOLBF, 0);

    pthread_t threads[MOST_MACHINES];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, C_STACK);
    pthread_barrier_init(&loaded, NULL, (unsigned)machines);
    for (int i = 0; i < machines; i++)
        if (pthread_create(&threads[i], &attributes, run, image))
            mote_fail("host: cannot start a thread");
    for (int i = 0; i < machines; i++)
        pthread_join(threads[i], NULL);
    return EXIT_SUCCESS;
}
