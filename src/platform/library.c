#include "platform/library.h"

#include <dlfcn.h>
#include <string.h>

void *library_open(const char *name) {
    return dlopen(name, RTLD_LAZY | RTLD_LOCAL);
}

// ISO C has no conversion from `void *` to a function pointer; POSIX promises that this works.
bool library_find(void *library, const char *name, void *pointer) {
    void *address = dlsym(library, name);
    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}
