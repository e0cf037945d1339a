// A run that the user schedules, one typed line at a time.
#ifndef SIMULATE_SESSION_H
#define SIMULATE_SESSION_H

#include "simulate/hint.h"

// What a session needs of the program that it runs in.
typedef struct {
    // Round the search for a hint.
    SearchControl (*begin_search)(void);
    void (*end_search)(void);
    // Returns false, having said why, if the file cannot be written.
    bool (*save)(void *context, const char *path, const char *json);
    void *context;
} SessionHost;

typedef struct {
    Arena *arena;
    SessionHost host;
    Simulation simulation;
    Violation violation; // where the run stands
    Hint hint;           // from where the run stands
    Style style;         // may be changed between lines
    Text reply;          // to the last line
    bool moved;          // since session_show(), which will then show the whole screen
    bool done;           // the user has quit
} Session;

Session session_create(Arena *arena, const Subject *subject, Style style, SessionHost host);

// `line` has no blanks round it. An empty one moves the last process again.
Problem session_obey(Session *session, const char *line);

// What has changed since the last call, in about `height` lines, and then the reply.
const char *session_show(Session *session, size_t height);

#endif
