// Where it is not clear whose a file is, it gets a row or a warning of its own: a row too many is
// seen at once, and a student too few is not.
#include "grade/roster/roster.h"

#include "grade/roster/choice.h"
#include "grade/slug.h"

#include <string.h>

#define EXTENSION ".ilv"

typedef struct {
    Arena *arena;
    const Rubric *rubric;
    Roster roster;
    Interner paths;
} Gathering;

static void warn(Gathering *gathering, const char *path, const char *cause) {
    VEC_PUSH(gathering->arena, &gathering->roster.warnings,
             string_printf(gathering->arena, "%s is not graded: %s", path, cause));
}

static void add_submission(Gathering *gathering, Submission submission) {
    Arena *arena = gathering->arena;
    const Student student = submission.student;
    const char *key = student.export ? string_printf(arena, "%s\n%s\n%s\n%s", submission.path,
                                                     student.name, student.id ? student.id : "",
                                                     student.email ? student.email : "")
                                     : submission.path;
    if (!intern_add_if_new(&gathering->paths, key, strlen(key)))
        return;
    VEC_PUSH(arena, &gathering->roster.submissions, submission);
    if (submission.problem)
        warn(gathering, student.export ? student.name : submission.path, submission.problem);
}

static void add_choice(Gathering *gathering, const Choice *choice, Student student,
                       const char *path) {
    Problem problem = choice_problem(gathering->arena, choice);
    Submission submission = {path, .student = student, .problem = problem,
                             .headers = choice->headers};
    if (!problem) {
        const HandedFiles files = choice->candidates;
        submission.file = files.items[0];
        submission.more_files = (HandedFiles){files.items + 1, files.count - 1, 0};
        submission.path = files.count == 1 ? submission.file->path : path;
    }
    add_submission(gathering, submission);
    for (size_t i = 0; choice->candidates.count && i < choice->unreadable.count; i++)
        warn(gathering, choice->unreadable.items[i]->path, choice->unreadable.items[i]->problem);
}

static void add_upload(Gathering *gathering, const Upload *upload) {
    const Choice choice = choice_make(gathering->arena, gathering->rubric, upload->files, true);
    for (size_t i = 0; i < upload->students.count; i++)
        add_choice(gathering, &choice, upload->students.items[i], upload->path);
}

// Without an export, a student goes by the name of their file or folder.
static Student named_after(Arena *arena, const HandedFile *file) {
    size_t length = files_program_stem(file->name);
    const char *dot = strrchr(file->name, '.');
    if (dot && !file->name[length] && (file->is_archive || file->kind != FILE_FOLDER))
        length = (size_t)(dot - file->name);
    return (Student){.name = length ? string_copy(arena, file->name, length) : file->path};
}

static Choice choose_in(const Gathering *gathering, HandedFile *file, bool surely_one_students) {
    return choice_make(gathering->arena, gathering->rubric, (HandedFiles){&file, 1, 1},
                       surely_one_students);
}

static void add_file(Gathering *gathering, const HandedFile *file) {
    add_submission(gathering, (Submission){file->path, NULL, named_after(gathering->arena, file),
                                           .file = file});
}

static void add_as_one_student(Gathering *gathering, HandedFile *file) {
    const Choice choice = choose_in(gathering, file, true);
    add_choice(gathering, &choice, named_after(gathering->arena, file), file->path);
}

static void add_level(Gathering *gathering, const HandedFile *folder, bool is_class);

static bool has_ilv_candidate(const Choice *choice) {
    for (size_t i = 0; i < choice->candidates.count; i++)
        if (string_ends_any_case(choice->candidates.items[i]->name, EXTENSION) &&
            !choice->candidates.items[i]->in_archive)
            return true;
    return false;
}

// A folder with several .ilv files may be a section of the class, so each is a submission.
static void add_subfolder(Gathering *gathering, HandedFile *folder, bool is_class) {
    const bool is_packed = folder->is_archive || folder->in_archive;
    const Choice choice = choose_in(gathering, folder, is_packed);
    if (choice.candidates.count > 1 && has_ilv_candidate(&choice)) {
        VEC_PUSH(gathering->arena, &gathering->roster.warnings,
                 string_printf(gathering->arena, "%s holds %zu programs, and each gets a row",
                               folder->path, choice.candidates.count));
        add_level(gathering, folder, false);
    } else if (choice.candidates.count || is_class) {
        add_choice(gathering, &choice, named_after(gathering->arena, folder), folder->path);
        for (size_t i = 0; !is_packed && i < choice.notes.count; i++)
            warn(gathering, choice.notes.items[i]->path,
                 "it does not compile, and is taken for notes");
    } else {
        warn(gathering, folder->path, choice_problem(gathering->arena, &choice));
    }
}

static bool is_work(const HandedFile *file) {
    return file->kind == FILE_FOLDER || files_is_program(file);
}

static size_t count_work(HandedFiles files) {
    size_t count = 0;
    for (size_t i = 0; i < files.count; i++)
        count += is_work(files.items[i]);
    return count;
}

// Whether a folder that is alone in its own only wraps the class, as zipping and unzipping make
// one.
static bool wraps_class(const HandedFile *folder) {
    const size_t work = count_work(folder->children);
    for (size_t i = 0; work == 1 && i < folder->children.count; i++)
        if (folder->children.items[i]->kind == FILE_FOLDER &&
            wraps_class(folder->children.items[i]))
            return true;
    return work > 1 || (folder->in_archive && folder->children.count > 1);
}

// Several .c files could be a class too, but that has no header of its own beside them.
static bool is_c_project(const Gathering *gathering, HandedFile *folder) {
    if (gathering->rubric->language != LANGUAGE_C)
        return false;
    const Choice choice = choose_in(gathering, folder, true);
    bool has_header = false;
    for (size_t i = 0; i < folder->children.count; i++) {
        const HandedFile *file = folder->children.items[i];
        if (file->kind == FILE_FOLDER)
            return folder->children.count == 1 &&
                   is_c_project(gathering, folder->children.items[0]);
        has_header |= files_is_header(file);
    }
    return has_header && choice.is_one_program;
}

static bool is_export(Arena *arena, const HandedFile *folder, size_t fewest_uploads) {
    Arena *scratch = arena_create_child(arena);
    const size_t uploads = exports_list(scratch, folder).uploads.count;
    arena_destroy(scratch);
    const HandedFile *only = folder->children.count == 1 ? folder->children.items[0] : NULL;
    return uploads >= fewest_uploads ||
           (only && only->kind == FILE_FOLDER && is_export(arena, only, fewest_uploads));
}

// Those of `files` that are work, and the harness is not.
static Interner names_of_work(const Gathering *gathering, HandedFiles files) {
    Interner names = {.arena = gathering->arena};
    for (size_t i = 0; i < files.count; i++) {
        const char *name = named_after(gathering->arena, files.items[i]).name;
        if (is_work(files.items[i]) &&
            !choice_is_harness(gathering->arena, gathering->rubric, files.items[i]))
            intern_add(&names, name, strlen(name));
    }
    return names;
}

// A document is a student's only answer, unless there is work of the same name.
static void add_loose_file(Gathering *gathering, HandedFile *file, Interner *names, bool is_class) {
    const char *name = named_after(gathering->arena, file).name;
    if (files_is_program(file)) {
        if (!choice_is_harness(gathering->arena, gathering->rubric, file))
            add_file(gathering, file);
    } else if (files_is_document(file) && is_class) {
        if (intern_add_if_new(names, name, strlen(name)))
            add_as_one_student(gathering, file);
    } else if (files_is_header(file) && gathering->rubric->language == LANGUAGE_C) {
        warn(gathering, file->path, "a header counts only in a student's own folder or archive");
    } else if (!files_is_customary(file) && !string_ends_any_case(file->name, ".json")) {
        warn(gathering, file->path,
             file->kind == FILE_LINK ? "it is a symbolic link"
                                     : "its name does not end as a program's does");
    }
}

static void add_level(Gathering *gathering, const HandedFile *folder, bool is_class) {
    const ExportListing listing = exports_list(gathering->arena, folder);
    for (size_t i = 0; i < listing.warnings.count; i++)
        VEC_PUSH(gathering->arena, &gathering->roster.warnings, listing.warnings.items[i]);
    for (size_t i = 0; i < listing.uploads.count; i++)
        add_upload(gathering, &listing.uploads.items[i]);
    Interner names = names_of_work(gathering, listing.others);
    const bool holds_one = is_class && !listing.uploads.count && names.entries.count == 1;
    for (size_t i = 0; i < listing.others.count; i++) {
        HandedFile *file = listing.others.items[i];
        if (file->kind != FILE_FOLDER)
            add_loose_file(gathering, file, &names, is_class);
        else if (is_export(gathering->arena, file, holds_one ? 1 : 2) ||
                 (holds_one && wraps_class(file) && !is_c_project(gathering, file)))
            add_level(gathering, file, true);
        else
            add_subfolder(gathering, file, is_class);
    }
}

// The bytes of the folders that every path starts with.
static size_t shared_prefix(const Roster *roster) {
    const char *first = roster->submissions.items[0].path;
    size_t length = strlen(first);
    for (size_t i = 1; i < roster->submissions.count; i++) {
        size_t same = 0;
        while (same < length && roster->submissions.items[i].path[same] == first[same])
            same++;
        length = same;
    }
    while (length && first[length - 1] != '/')
        length--;
    return length;
}

static void name_submissions(Arena *arena, Roster *roster) {
    const size_t prefix = shared_prefix(roster);
    Interner taken = {.arena = arena};
    for (size_t i = 0; i < roster->submissions.count; i++) {
        Submission *submission = &roster->submissions.items[i];
        const Student student = submission->student;
        const char *rest = submission->path + prefix;
        const size_t ending = string_ends_any_case(rest, EXTENSION) ? strlen(EXTENSION) : 0;
        submission->name =
            slug_claim(&taken, student.export ? string_printf(arena, "%s %s", student.name,
                                                              student.id ? student.id : "")
                                              : string_copy(arena, rest, strlen(rest) - ending));
    }
}

// Among several operands, an archive with one program is one student's.
static void add_operand(Gathering *gathering, const RosterRequest *request, HandedFile *root) {
    if (root->kind != FILE_FOLDER)
        add_file(gathering, root);
    else if (request->one_student || (root->is_archive && request->paths.count > 1 &&
                                      !is_export(gathering->arena, root, 1) &&
                                      (choose_in(gathering, root, true).candidates.count < 2 ||
                                       is_c_project(gathering, root))))
        add_as_one_student(gathering, root);
    else
        add_level(gathering, root, true);
}

Problem roster_gather(Arena *arena, const RosterRequest *request, Roster *roster) {
    Gathering gathering = {arena, request->rubric, .paths = {.arena = arena}};
    for (size_t i = 0; i < request->paths.count; i++) {
        HandedFile *root = files_gather(arena, request->paths.items[i], request->skipped,
                                        request->rubric->language != LANGUAGE_PSEUDO_CODE);
        if (root->problem)
            return string_printf(arena, "cannot grade %s: %s", root->path, root->problem);
        add_operand(&gathering, request, root);
    }
    *roster = gathering.roster;
    if (!roster->submissions.count)
        return "there is no submission to grade";
    name_submissions(arena, roster);
    return NULL;
}

Problem roster_read(const Submission *submission, Text *content) {
    return submission->problem ? submission->problem : files_read(submission->file, content);
}
