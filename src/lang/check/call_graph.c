// What can be told only from all the calls: recursion, depth, and who reaches a cobegin.
#include "lang/check/checker.h"

static void report_recursion(Checker *checker, const Body *caller, const CallEdge *edge) {
    const char *advice = "recursion is not supported, so write a loop";
    if (caller == edge->callee)
        reader_error(checker->reader, edge->location, "'%s' calls itself; %s", caller->name,
                     advice);
    else
        reader_error(checker->reader, edge->location, "'%s' calls '%s', which leads back to it; %s",
                     caller->name, edge->callee->name, advice);
}

// `above` is the depth of the callers on the way here. Returns false after an error.
static bool measure(Checker *checker, Body *body, uint32_t above) {
    const uint32_t own = body->depth;
    body->visit = VISITING;
    for (size_t i = 0; i < body->edges.count; i++) {
        const CallEdge *edge = &body->edges.items[i];
        if (edge->callee->visit == VISITING) {
            report_recursion(checker, body, edge);
            return false;
        }
        if (edge->callee->visit == UNVISITED && above + own <= LANG_MAX_INLINED_NESTING &&
            !measure(checker, edge->callee, above + own))
            return false;
        if (own + edge->callee->depth > body->depth)
            body->depth = own + edge->callee->depth;
        if (above + body->depth > LANG_MAX_INLINED_NESTING) {
            reader_error(checker->reader, edge->location,
                         "with their calls inlined, statements nest deeper than the limit of %d",
                         LANG_MAX_INLINED_NESTING);
            return false;
        }
    }
    body->visit = VISITED;
    return true;
}

// Counting stops at two, which is all that matters.
static void reach(Body *body, const Body *root, uint32_t instances) {
    if (body->reached_from == root || body->instances > 1)
        return;
    body->reached_from = root;
    body->instances += instances;
    for (size_t i = 0; i < body->edges.count; i++)
        if (!body->edges.items[i].forks)
            reach(body->edges.items[i].callee, root, instances);
}

void check_call_graph(Checker *checker) {
    for (size_t i = 0; i < checker->bodies.count; i++)
        if (checker->bodies.items[i]->visit == UNVISITED &&
            !measure(checker, checker->bodies.items[i], 0))
            return;
    for (size_t i = 0; i < checker->bodies.count; i++) {
        Body *body = checker->bodies.items[i];
        const ProcessDecl *process = body->process;
        if (!body->function && (!process || process->first <= process->last))
            reach(body, body, process && process->first == process->last ? 1 : 2);
    }
    for (size_t i = 0; i < checker->bodies.count; i++) {
        const Body *body = checker->bodies.items[i];
        if (body->cobegin && body->instances > 1)
            check_error(checker, body->cobegin,
                        "a cobegin can be run by one process only, and not by 'init' or a claim");
    }
}
