// How many threads and blocks a program needs may depend on its input, so the model is built with
// small pools and run, and each pool that runs short is enlarged. That decides only whether a
// search can finish: one that meets a pool which is too small gives that step up.
#include "c/clang/read.h"
#include "c/lower/lower.h"
#include "c/relevance.h"
#include "c/samples.h"

#include <string.h>

enum {
    MOST_BUILDS = 80,
    MOST_OWN_BLOCKS = 32, // a site that allocates more often than this has its blocks used again
    MOST_BLOCKS = 512,
    MOST_COPIES = 128,
    DOUBLED_UP_TO = 8,
};

static Model *build(Arena *arena, const LoweringRequest *request, Diagnostics *diagnostics,
                    CLayout **layout) {
    Model *model = c_lower(arena, request, diagnostics, layout);
    if (model)
        relevance_mark(arena, model, *layout);
    return model;
}

// Threads and copies of code cost much, so they grow in small steps.
static void enlarge(const Model *model, Shortage shortage, SiteSize *size) {
    const SlotPool *pool = &model->c->pools.items[shortage.pool];
    const uint32_t count = pool->count;
    if (shortage.bytes) {
        size->bytes = shortage.bytes > 2 * size->bytes ? shortage.bytes : 2 * size->bytes;
    } else if (pool->kind == POOL_BLOCKS) {
        size->is_final = count >= MOST_BLOCKS;
        size->count = size->is_final ? count : 2 * count;
    } else if (pool->kind == POOL_THREADS) {
        const uint32_t room = MODEL_MAX_PROCESSES - (uint32_t)model->processes.count;
        const uint32_t more = count < DOUBLED_UP_TO ? count : DOUBLED_UP_TO / 2;
        size->is_final = !room;
        size->count = count + (more < room ? more : room);
    } else {
        size->is_final = count < size->count || count >= MOST_COPIES;
        size->count = size->is_final          ? size->count
                      : count < DOUBLED_UP_TO ? count + 1
                                              : count + count / 2;
    }
}

// A block that is used again takes a look at the whole state. So each allocation gets one of its
// own, unless they are too many.
static bool enlarge_full_pools(SiteSizes *sizes) {
    bool changed = false;
    for (size_t site = 0; site < sizes->list.count; site++) {
        SiteSize *size = &sizes->list.items[site];
        if (!size->is_heap || size->recycles || size->is_final || size->used < size->count)
            continue;
        size->recycles = size->count >= MOST_OWN_BLOCKS;
        size->count = size->recycles ? 1 : 2 * size->count;
        changed = true;
    }
    return changed;
}

// To what was seen to be used, and more where other runs may well use more.
static void trim(SiteSizes *sizes) {
    for (size_t site = 0; site < sizes->list.count; site++) {
        SiteSize *size = &sizes->list.items[site];
        if (size->recycles && !size->is_final)
            size->count = 2 * size->count + 1;
        else if (size->is_heap && !size->is_final && size->used)
            size->count =
                (size->varies ? 2 : 1) *
                (size->used_all < 2 * size->used + 2 ? size->used_all : 2 * size->used + 2);
        else if (size->used && !size->varies)
            size->count = size->used;
    }
}

static SiteSize *copy_sizes(Arena *arena, const SiteSizes *sizes) {
    return sizes->list.count
               ? arena_copy(arena, sizes->list.items, sizes->list.count, sizeof(SiteSize))
               : NULL;
}

// After a build that was too large: the sites that had grown go back, and stay so.
static bool take_back(SiteSizes *sizes, const SiteSize *before, size_t count) {
    bool changed = false;
    for (size_t site = 0; site < count; site++) {
        SiteSize *size = &sizes->list.items[site];
        if (size->count <= before[site].count && size->bytes <= before[site].bytes)
            continue;
        *size = before[site];
        changed = size->is_final = true;
    }
    return changed;
}

static void find_sizes(Arena *arena, const LoweringRequest *request) {
    SiteSizes *sizes = request->sizes;
    const SiteSize *fitting = NULL;
    size_t known = 0;
    bool goes_on = true, is_trimmed = false;
    for (uint32_t builds = 0; goes_on; builds++) {
        Arena *scratch = arena_create_child(arena);
        CLayout *layout;
        const Model *model = build(scratch, request, &(Diagnostics){.arena = scratch}, &layout);
        goes_on = model ? !is_trimmed && builds < MOST_BUILDS : take_back(sizes, fitting, known);
        if (model && goes_on) {
            fitting = copy_sizes(arena, sizes);
            known = sizes->list.count;
            const Shortage shortage = samples_run(scratch, model, sizes);
            if (shortage.pool != NONE)
                enlarge(model, shortage,
                        &sizes->list.items[layout->pools.items[shortage.pool].site]);
            else if ((is_trimmed = !enlarge_full_pools(sizes)))
                trim(sizes);
        }
        arena_destroy(scratch);
    }
}

static bool accept_options(const CInput *input, const ModelOptions *options,
                           Diagnostics *diagnostics) {
    const char *flag = options->memory != MEMORY_SC   ? "--memory"
                       : options->statement_atomicity ? "--atomicity"
                                                      : NULL;
    if (flag)
        diagnostics_add(diagnostics, SEVERITY_ERROR, (Location){.source = input->files.items[0]},
                        "%s is for pseudo-code; in C each access is a step, and memory is "
                        "sequentially consistent",
                        flag);
    return !flag;
}

const Model *c_build(Arena *arena, const CInput *input, const ModelOptions *options,
                     Diagnostics *diagnostics) {
    const CProgram *program =
        accept_options(input, options, diagnostics) ? c_read(arena, input, diagnostics) : NULL;
    if (!program)
        return NULL;
    SiteSizes sizes = {.keys = {.arena = arena}};
    LoweringRequest request = {program, input, options, &sizes, false};
    find_sizes(arena, &request);
    request.names_cells = true;
    CLayout *layout;
    return build(arena, &request, diagnostics, &layout);
}
