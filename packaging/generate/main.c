// generate_reference TEMPLATE OUTPUT: fills in each @PART@ from the command's tables.
#include "parts.h"
#include "platform/file.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void write_version(Text *out) {
    text_add(out, INTERLEAVE_VERSION);
}

static const struct {
    const char *mark;
    void (*write)(Text *out);
} PARTS[] = {
    {"@VERSION@", write_version},
    {"@MANUAL_COMMANDS@", manual_write_commands},
    {"@MANUAL_OPTIONS@", manual_write_options},
    {"@COMMANDS@", completion_write_commands},
    {"@PROGRAMS@", completion_write_programs},
    {"@BASH_OFFERS@", completion_write_bash_offers},
    {"@ZSH_COMMANDS@", completion_write_zsh_commands},
    {"@ZSH_ARGUMENTS@", completion_write_zsh_arguments},
};

// Writes the part or the character that `template` starts with, and returns what follows it.
static const char *expand_first(const char *template, Text *out) {
    for (size_t i = 0; i < COUNT_OF(PARTS); i++) {
        const size_t length = strlen(PARTS[i].mark);
        if (strncmp(template, PARTS[i].mark, length) == 0) {
            PARTS[i].write(out);
            return template + length;
        }
    }
    text_add_char(out, *template);
    return template + 1;
}

typedef struct {
    Arena *arena;
    const char *template_path, *output_path;
    int error;
} Job;

static void generate(void *context) {
    Job *job = context;
    Text template = {.arena = job->arena};
    Text output = {.arena = job->arena};
    job->error = file_read(job->template_path, SIZE_MAX, &template);
    if (job->error)
        return;
    for (const char *rest = text_string(&template); *rest;)
        rest = expand_first(rest, &output);
    job->error = file_write(job->output_path, text_string(&output), output.length);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: generate_reference TEMPLATE OUTPUT\n", stderr);
        return EXIT_FAILURE;
    }
    Job job = {arena_create(), argv[1], argv[2], 0};
    if (!job.arena || !arena_try(job.arena, generate, &job))
        job.error = ENOMEM;
    arena_destroy(job.arena);
    if (job.error)
        fprintf(stderr, "cannot make %s from %s: %s\n", argv[2], argv[1], strerror(job.error));
    return job.error ? EXIT_FAILURE : EXIT_SUCCESS;
}
