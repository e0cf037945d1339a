#include "grade/c/includes.h"

#include "base/intern.h"

#include <string.h>

const char *includes_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *includes_beside(Arena *arena, const char *path, const char *name) {
    return string_printf(arena, "%.*s%s", (int)(includes_base_name(path) - path), path, name);
}

static const char *skip_blanks(const char *at) {
    return at + strspn(at, " \t");
}

// Only what lies in or under the folder of the text.
static Strings quoted_names(Arena *arena, const char *text) {
    static const char WORD[] = "include";
    Strings names = {0};
    for (const char *at = text; (at = strchr(at, '#'));) {
        at = skip_blanks(at + 1);
        const char *quote = string_starts_with(at, WORD) ? skip_blanks(at + strlen(WORD)) : "";
        if (*quote != '"')
            continue;
        const char *name = string_copy(arena, quote + 1, strcspn(quote + 1, "\"\n"));
        if (*name && *name != '/' && !strstr(name, ".."))
            VEC_PUSH(arena, &names, name);
    }
    return names;
}

Sources includes_gather(Arena *arena, Sources files, HeaderFinder find, void *context) {
    Interner paths = {.arena = arena};
    Sources headers = {0};
    for (size_t i = 0; i < files.count; i++)
        intern_add(&paths, files.items[i]->name, strlen(files.items[i]->name));
    for (size_t i = 0; i < files.count + headers.count; i++) {
        const Source *source = i < files.count ? files.items[i] : headers.items[i - files.count];
        const char *folder = strchr(source->name, '/') ? source->name : INCLUDES_HERE;
        const Strings names = quoted_names(arena, source->text);
        for (size_t k = 0; k < names.count && headers.count < INCLUDES_MAX_HEADERS; k++) {
            const char *path = includes_beside(arena, folder, names.items[k]);
            const Source *found = intern_add_if_new(&paths, path, strlen(path))
                                      ? find(names.items[k], path, context)
                                      : NULL;
            if (found)
                VEC_PUSH(arena, &headers, source_create(arena, path, found->text, found->length));
        }
    }
    return headers;
}
