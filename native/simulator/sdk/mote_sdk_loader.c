// loader MC_SO: mcconfig builds a shared library, which needs a program to call it.
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("loader: expected the path of mc.so\n", stderr);
        return EXIT_FAILURE;
    }
    void *library = dlopen(argv[1], RTLD_NOW);
    void (*run)(void) = library ? (void (*)(void))dlsym(library, "mote_sdk_run") : NULL;
    if (!run) {
        fprintf(stderr, "loader: %s\n", dlerror());
        return EXIT_FAILURE;
    }
    run();
    return EXIT_SUCCESS;
}
