// The shared values that some steps read.
#ifndef REPORT_STORY_READS_H
#define REPORT_STORY_READS_H

#include "base/text.h"
#include "vm/vm.h"

enum { READS_MOST = 6 };

// The first few distinct ones. A zeroed one is empty.
typedef struct {
    uint32_t count;
    bool more;
    struct {
        uint32_t address;
        int32_t value;
    } items[READS_MOST];
} Reads;

void reads_add(Reads *reads, uint32_t address, int32_t value);
void reads_add_step(Reads *reads, const Step *step);

// `flag[1] = 1 and turn = 1`; "" if there are none.
const char *reads_tell(Arena *arena, const Model *model, const Reads *reads);

#endif
