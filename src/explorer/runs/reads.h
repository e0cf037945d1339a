// The shared values that some steps read.
#ifndef EXPLORER_RUNS_READS_H
#define EXPLORER_RUNS_READS_H

#include "vm/vm.h"

enum { READS_MOST = 6 };

// The first few distinct ones. A zeroed one is empty.
typedef struct {
    uint32_t count;
    bool more;
    struct {
        uint32_t address;
        int32_t value;
        const char *text; // the value, in C
    } items[READS_MOST];
} Reads;

void reads_add(Reads *reads, uint32_t address, int32_t value, const char *text);
void reads_add_step(Reads *reads, const Step *step);

#endif
