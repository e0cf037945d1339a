#include "grade/c/files.h"

#include "base/printable.h"
#include "grade/c/includes.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const Rubric *rubric;
    const Submission *submission;
    Diagnostics *diagnostics;
    SubmittedC submitted;
} SourceGathering;

// An export may have put more before the name that the student gave it. The compiler knows a
// folder by its name with no slash doubled, and would take a leading dash for an option.
static const char *own_path(Arena *arena, const HandedFile *file) {
    const char *given = includes_beside(arena, file->path, file->name);
    Text path = {.arena = arena};
    text_add(&path, *given == '-' ? INCLUDES_HERE : "");
    for (const char *at = given; *at; at++)
        if (!string_starts_with(at, "//"))
            text_add_char(&path, *at);
    return printable(arena, text_string(&path));
}

static const Source *read_file(SourceGathering *gathering, const HandedFile *file) {
    Arena *arena = gathering->arena;
    const char *name = own_path(arena, file);
    Text content = {.arena = arena};
    Problem problem = files_read(file, &content);
    const Source *source = problem ? NULL
                                   : lang_decode(arena, name, text_string(&content), content.length,
                                                 gathering->diagnostics);
    if (problem)
        diagnostics_add(gathering->diagnostics, SEVERITY_ERROR,
                        (Location){.source = source_create(arena, name, "", 0)}, "%s: %s",
                        printable(arena, file->name), problem);
    if (source)
        VEC_PUSH(arena, &gathering->submitted.paths, file->path);
    return source;
}

static const Source *find_given_header(const Rubric *rubric, const char *name) {
    const Source *namesake = NULL;
    for (size_t i = 0; i < rubric->headers.count; i++) {
        const Source *header = rubric->headers.items[i];
        if (string_equals(header->name, name))
            return header;
        if (string_equals(includes_base_name(header->name), includes_base_name(name)))
            namesake = header;
    }
    return namesake;
}

// `queue-1.h` is what Canvas calls a second upload of `queue.h`.
static bool is_upload_of(const char *uploaded, const char *name) {
    const size_t stem = strcspn(name, ".");
    return strncmp(uploaded, name, stem) == 0 && uploaded[stem] == '-' &&
           string_equals(uploaded + stem + strspn(uploaded + stem, "-0123456789"), name + stem);
}

// There is no -I, so a header in another of the student's folders is found by its name.
static const HandedFile *find_own_header(const SourceGathering *gathering, const char *path) {
    const HandedFiles headers = gathering->submission->headers;
    const HandedFile *namesake = NULL, *renamed = NULL;
    for (size_t i = 0; i < headers.count; i++) {
        const HandedFile *header = headers.items[i];
        if (string_equals(header->name, includes_base_name(path))) {
            if (string_equals(own_path(gathering->arena, header), path))
                return header;
            namesake = header;
        } else if (is_upload_of(header->name, includes_base_name(path))) {
            renamed = header;
        }
    }
    return namesake ? namesake : renamed;
}

static const Source *find_header(const char *name, const char *path, void *context) {
    SourceGathering *gathering = context;
    const Source *given = find_given_header(gathering->rubric, name);
    if (given) {
        VEC_PUSH(gathering->arena, &gathering->submitted.paths, NULL);
        return given;
    }
    const HandedFile *own = find_own_header(gathering, path);
    return own ? read_file(gathering, own) : NULL;
}

static void add_file(SourceGathering *gathering, const HandedFile *file) {
    const Source *source = read_file(gathering, file);
    Sources *files = &gathering->submitted.files;
    for (size_t i = 0; source && i < files->count; i++)
        if (string_equals(files->items[i]->name, source->name))
            diagnostics_add(gathering->diagnostics, SEVERITY_ERROR, (Location){.source = source},
                            "two files have the same name: %s", includes_base_name(source->name));
    if (source)
        VEC_PUSH(gathering->arena, files, source);
}

SubmittedC c_files_read(const Rubric *rubric, const Submission *submission,
                        Diagnostics *diagnostics) {
    SourceGathering gathering = {diagnostics->arena, rubric, submission,
                                 .diagnostics = diagnostics};
    add_file(&gathering, submission->file);
    for (size_t i = 0; i < submission->more_files.count; i++)
        add_file(&gathering, submission->more_files.items[i]);
    gathering.submitted.headers =
        includes_gather(gathering.arena, gathering.submitted.files, find_header, &gathering);
    return gathering.submitted;
}

// Into `paths`; their count if the source is none of the submission's.
static size_t index_of(const SubmittedC *submitted, const Source *source) {
    const Sources files = submitted->files, headers = submitted->headers;
    size_t i = 0;
    while (i < submitted->paths.count &&
           source != (i < files.count ? files.items[i] : headers.items[i - files.count]))
        i++;
    return i;
}

bool c_files_have(const SubmittedC *submitted, Location location) {
    return index_of(submitted, location.source) < submitted->paths.count;
}

const char *c_files_path(const SubmittedC *submitted, const Source *source) {
    const size_t index = index_of(submitted, source);
    return index < submitted->paths.count ? submitted->paths.items[index] : NULL;
}
