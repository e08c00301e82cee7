/*
 * sweep ROUNDS [KERNEL]   tries each kernel on each tier, at each pair of offsets of its input and output
 * sweep seeds FOLDER      writes some of those trials, for the fuzzer to start from
 */
#include "../tiers.h"
#include "trial.h"

#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 251, PAIRS = OFFSETS * OFFSETS, SEEDS_APART = 37 };

static uint32_t noise(void)
{
    static uint64_t seed = 4493;
    return (uint32_t)((seed = seed * 6364136223846793005u + 1442695040888963407u) >> 32);
}

/* A round has every length up to 199, and longer ones for the wide loops. The next has them at other offsets.
 */
static void make_trial(uint8_t trial[SIZE], size_t kernel, unsigned tier, unsigned number)
{
    unsigned rank = (number + number / PAIRS * 37) % PAIRS;
    size_t length = rank < 200 ? rank : noise() % (rank < 248 ? 1100 : LONGEST + 1);
    trial[KERNEL] = (uint8_t)kernel;
    trial[TIER] = (uint8_t)tier;
    trial[IN_OFFSET] = number / OFFSETS % OFFSETS;
    trial[OUT_OFFSET] = (number + number / OFFSETS) % OFFSETS;
    trial[LENGTH_LOW] = (uint8_t)length;
    trial[LENGTH_HIGH] = (uint8_t)(length >> 8);
    /* Some are nearly all ones, or zeros, which is where carries run far. */
    unsigned style = noise() % 8;
    for (size_t i = REST; i < SIZE; i++)
        trial[i] = (uint8_t)(style > 1 || noise() % 16 == 0 ? noise() : 0xff * style);
}

static void write_seed(const char *folder, const uint8_t trial[SIZE])
{
    static unsigned count;
    char path[4096];
    snprintf(path, sizeof path, "%s/%u", folder, count++);
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(trial, SIZE, 1, file) != 1 || fclose(file) != 0) {
        perror(path);
        exit(EXIT_FAILURE);
    }
}

int main(int argc, char **argv)
{
    bool is_seeding = argc == 3 && strcmp(argv[1], "seeds") == 0;
    const char *only = argc == 3 && !is_seeding ? argv[2] : NULL;
    unsigned rounds = is_seeding ? 1 : argc > 1 ? (unsigned)atoi(argv[1]) : 0;
    for (unsigned tier = 0; tier < TIER_COUNT; tier++) {
        unsigned count = 0;
        for (size_t kernel = 0; kernel < kernel_count && use_tier(tier); kernel++) {
            if ((tier && !kernels[kernel].has_tiers) || (only && strcmp(only, kernels[kernel].name) != 0))
                continue;
            for (unsigned number = 0; number < rounds * PAIRS; number++, count++) {
                uint8_t trial[SIZE];
                make_trial(trial, kernel, tier, number);
                if (!is_seeding)
                    LLVMFuzzerTestOneInput(trial, SIZE);
                else if (number % SEEDS_APART == SEEDS_APART - 1)
                    write_seed(argv[2], trial);
            }
        }
        printf("%s: %u\n", tier_name(tier), count);
    }
    return 0;
}
