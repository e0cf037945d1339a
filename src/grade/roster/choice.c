#include "grade/roster/choice.h"

#include "base/intern.h"
#include "base/phrase.h"
#include "grade/attempt.h"
#include "platform/pool.h"

#include <string.h>
#include <strings.h>

enum { MOST_NAMES_SHOWN = 5, PARSER_BYTES = 256 << 20 };

typedef struct {
    Arena *arena, *scratch;
    const Rubric *rubric;
    bool surely_one_students;
    Interner texts;
    Choice choice;
} Choosing;

// A starter is no more of an answer for having a name written in a comment.
static const char *bare_code(Arena *arena, const char *text) {
    static const char NO_BREAK_SPACE[] = "\u00a0";
    Text code = {.arena = arena};
    while (*text) {
        const char *end = string_starts_with(text, "/*") ? strstr(text + 2, "*/") : NULL;
        if (string_starts_with(text, "/*"))
            text = end ? end + 2 : "";
        else if (string_starts_with(text, "//"))
            text = string_find_or_end(text, '\n');
        else if (string_starts_with(text, NO_BREAK_SPACE))
            text += strlen(NO_BREAK_SPACE);
        else if (!strchr(" \t\n", *text++))
            text_add_char(&code, text[-1]);
    }
    return text_string(&code);
}

// NULL if it cannot be read as text.
static const Source *source_of(Arena *arena, const HandedFile *file) {
    Text content = {.arena = arena};
    return files_read(file, &content) ? NULL
                                      : lang_decode(arena, file->name, text_string(&content),
                                                    content.length, &(Diagnostics){.arena = arena});
}

// `harness-1.ilv` and `harness (1).ilv` are what a second upload or download is called.
static bool has_name_of(const HandedFile *file, const Source *original) {
    if (!original)
        return false;
    const char *slash = strrchr(original->name, '/'), *name = slash ? slash + 1 : original->name;
    const size_t stem = files_program_stem(name);
    return strncasecmp(file->name, name, stem) == 0 &&
           stem + strspn(file->name + stem, "-() 0123456789") == files_program_stem(file->name);
}

static bool has_code_of(Arena *arena, const Source *source, const Source *original) {
    return source && original &&
           string_equals(bare_code(arena, source->text), bare_code(arena, original->text));
}

static bool is_copy(const Choosing *choosing, const HandedFile *file, const Source *source,
                    const Source *original) {
    return (choosing->surely_one_students || has_name_of(file, original)) &&
           has_code_of(choosing->scratch, source, original);
}

// To the letter, since a dialect may give meaning to indentation.
static bool is_repeat(Choosing *choosing, const Source *source) {
    return source && choosing->surely_one_students &&
           !intern_add_if_new(&choosing->texts, source->text, strlen(source->text));
}

static HandedFiles *list_for_program(Choosing *choosing, const HandedFile *file) {
    const Source *source = source_of(choosing->scratch, file);
    if (is_copy(choosing, file, source, choosing->rubric->harness))
        return &choosing->choice.harnesses;
    if (is_copy(choosing, file, source, choosing->rubric->starter))
        return &choosing->choice.starters;
    return is_repeat(choosing, source) ? &choosing->choice.others : &choosing->choice.candidates;
}

static void sort_files(Choosing *choosing, HandedFiles files) {
    for (size_t i = 0; i < files.count; i++) {
        HandedFile *file = files.items[i];
        if (file->kind == FILE_FOLDER && !file->problem) {
            sort_files(choosing, file->children);
            continue;
        }
        choosing->scratch = arena_create_child(choosing->arena);
        HandedFiles *list = file->kind == FILE_FOLDER ? &choosing->choice.unreadable
                            : files_is_program(file)  ? list_for_program(choosing, file)
                                                      : &choosing->choice.others;
        arena_destroy(choosing->scratch);
        VEC_PUSH(choosing->arena, list, file);
        if (files_is_header(file))
            VEC_PUSH(choosing->arena, &choosing->choice.headers, file);
    }
}

// Moves the candidates that are `marked` to `list`, unless that would leave none.
static void set_aside(Choosing *choosing, const bool *marked, HandedFiles *list) {
    HandedFiles *candidates = &choosing->choice.candidates;
    if (!memchr(marked, false, candidates->count))
        return;
    size_t kept = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        if (marked[i])
            VEC_PUSH(choosing->arena, list, candidates->items[i]);
        else
            candidates->items[kept++] = candidates->items[i];
    }
    candidates->count = kept;
}

// Students change the harness to try their answer, or were given an earlier one.
static void set_edited_harness_aside(Choosing *choosing) {
    const HandedFiles candidates = choosing->choice.candidates;
    bool *marked = ARENA_ARRAY(choosing->arena, bool, candidates.count);
    for (size_t i = 0; i < candidates.count; i++)
        marked[i] = has_name_of(candidates.items[i], choosing->rubric->harness);
    set_aside(choosing, marked, &choosing->choice.harnesses);
}

static bool has_c_file(HandedFiles files) {
    for (size_t i = 0; i < files.count; i++)
        if (string_ends_any_case(files.items[i]->name, ".c"))
            return true;
    return false;
}

// Beside a .c file, even an untouched starter, nothing else is an answer in C.
static void keep_c_files(Choosing *choosing) {
    Choice *choice = &choosing->choice;
    const HandedFiles all = choice->candidates;
    if (!has_c_file(all) && !has_c_file(choice->starters))
        return;
    choice->candidates = (HandedFiles){0};
    for (size_t i = 0; i < all.count; i++) {
        HandedFiles *list =
            string_ends_any_case(all.items[i]->name, ".c") ? &choice->candidates : &choice->others;
        VEC_PUSH(choosing->arena, list, all.items[i]);
    }
    choice->is_one_program = choice->candidates.count > 0;
}

typedef struct {
    const Choosing *choosing;
    VEC(size_t) texts; // indices of candidates
    bool *is_notes;
} NotesSearch;

static void try_to_parse(Arena *arena, size_t job, int descriptor, void *context) {
    const NotesSearch *search = context;
    const Rubric *rubric = search->choosing->rubric;
    const Source *source =
        source_of(arena, search->choosing->choice.candidates.items[search->texts.items[job]]);
    if (source &&
        attempt_parse(rubric, rubric->variants.items, source, &(Diagnostics){.arena = arena}))
        file_write_descriptor(descriptor, "+", 1);
}

static void note_outcome(size_t job, JobEnd end, const Text *output, void *context) {
    const NotesSearch *search = context;
    search->is_notes[search->texts.items[job]] = end == JOB_FINISHED && !output->length;
}

// A text is parsed in a process of its own, as it would be graded. If that fails, it stays.
static void set_notes_aside(Choosing *choosing) {
    const HandedFiles candidates = choosing->choice.candidates;
    NotesSearch search = {choosing,
                          .is_notes = ARENA_ARRAY(choosing->arena, bool, candidates.count)};
    for (size_t i = 0; i < candidates.count; i++)
        if (string_ends_any_case(candidates.items[i]->name, ".txt") &&
            !string_contains_any_case(candidates.items[i]->name, ".ilv"))
            VEC_PUSH(choosing->arena, &search.texts, i);
    const Pool pool = {search.texts.count, 1,      choosing->rubric->seconds,
                       PARSER_BYTES,       1,      try_to_parse,
                       note_outcome,       &search};
    pool_run(choosing->arena, &pool);
    set_aside(choosing, search.is_notes, &choosing->choice.notes);
}

Choice choice_make(Arena *arena, const Rubric *rubric, HandedFiles files,
                   bool surely_one_students) {
    enum { MOST_FILES_PARSED = 20 };
    Choosing choosing = {arena, NULL, rubric, surely_one_students,
                         .texts = {.arena = arena_create_child(arena)}};
    const HandedFiles *candidates = &choosing.choice.candidates;
    sort_files(&choosing, files);
    arena_destroy(choosing.texts.arena);
    if (rubric->language == LANGUAGE_C)
        keep_c_files(&choosing);
    if (candidates->count > 1)
        set_edited_harness_aside(&choosing);
    if (candidates->count > 1 && candidates->count <= MOST_FILES_PARSED)
        set_notes_aside(&choosing);
    return choosing.choice;
}

bool choice_is_harness(Arena *arena, const Rubric *rubric, const HandedFile *file) {
    return has_name_of(file, rubric->harness) &&
           has_code_of(arena, source_of(arena, file), rubric->harness);
}

static const char *list_names(Arena *arena, HandedFiles files) {
    Strings names = {0};
    for (size_t i = 0; i < files.count && i < MOST_NAMES_SHOWN; i++)
        VEC_PUSH(arena, &names, files.items[i]->name);
    if (files.count > names.count)
        VEC_PUSH(arena, &names, string_printf(arena, "%zu more", files.count - names.count));
    return phrase_list(arena, names);
}

Problem choice_problem(Arena *arena, const Choice *choice) {
    if (choice->candidates.count == 1 || choice->is_one_program)
        return NULL;
    if (choice->candidates.count)
        return string_printf(arena,
                             "more than one file could be the answer, so none was chosen: %s",
                             list_names(arena, choice->candidates));
    if (choice->unreadable.count)
        return string_printf(arena, "what was handed in cannot be opened: %s: %s",
                             choice->unreadable.items[0]->name,
                             choice->unreadable.items[0]->problem);
    if (choice->starters.count)
        return string_printf(arena, "only the untouched starter was handed in: %s",
                             choice->starters.items[0]->name);
    if (choice->harnesses.count)
        return string_printf(arena, "only a copy of the harness was handed in: %s",
                             choice->harnesses.items[0]->name);
    if (!choice->others.count)
        return "no file was handed in";
    return string_printf(arena, "no program was handed in: there is only %s",
                         list_names(arena, choice->others));
}
