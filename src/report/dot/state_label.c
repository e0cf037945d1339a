#include "report/dot/state_label.h"

#include "base/phrase.h"
#include "report/dot/label.h"
#include "report/story/describe.h"
#include "report/story/wording.h"

#include <string.h>

enum { NAME_WIDTH = 24, VALUES_WIDTH = 40, KEY_WIDTH = 56, LETTERS = 26 };

// An action that a process waits at in some state.
typedef struct {
    const Instruction *next;
    const char *tag; // `NC`, `CS`, `11`, `13a`
    bool lettered, reached, reached_before_waiting;
} Stop;

// A private value that some state holds.
typedef struct {
    const Cell *cell;
    Word first;
    bool varies;
} Sighting;

struct StateLabels {
    const Narrator *narrator;
    const Diagram *diagram;
    bool named;
    StateStory *stories; // by node
    bool *varies;        // by row of a story's shared values
    VEC(Stop) stops[MODEL_MAX_PROCESSES];
    VEC(Sighting) sightings;
};

static bool is_state(const StateLabels *labels, size_t node) {
    return !labels->diagram->nodes.items[node].error;
}

static HeldValues private_values(const StateLabels *labels, uint32_t node, uint32_t process) {
    HeldValues values = {0};
    view_held_values(labels->narrator->model, labels->diagram->nodes.items[node].state, process,
                     labels->narrator->arena, &values);
    return values;
}

static Sighting *find_sighting(const StateLabels *labels, const Cell *cell) {
    for (size_t i = 0; i < labels->sightings.count; i++)
        if (labels->sightings.items[i].cell == cell)
            return &labels->sightings.items[i];
    return NULL;
}

static void sight_private_values(StateLabels *labels, uint32_t node, uint32_t process) {
    const HeldValues values = private_values(labels, node, process);
    for (size_t i = 0; i < values.count; i++) {
        const Word value = labels->diagram->nodes.items[node].state[values.items[i].word];
        Sighting *sighting = find_sighting(labels, values.items[i].cell);
        if (sighting)
            sighting->varies |= sighting->first != value;
        else
            VEC_PUSH(labels->narrator->arena, &labels->sightings,
                     (Sighting){values.items[i].cell, value, false});
    }
}

static Stop visit_stop(const StateLabels *labels, uint32_t process, const Instruction *next) {
    Stop stop = {.next = next};
    for (size_t node = 0; node < labels->diagram->nodes.count; node++) {
        if (!is_state(labels, node))
            continue;
        const ProcessView *view = &labels->stories[node].processes[process].view;
        if (view->next == next && !(view->flags & PLACE_ENDED)) {
            stop.reached = true;
            stop.reached_before_waiting |= !(view->flags & PLACE_WAITING) && !view->in_call;
        }
    }
    return stop;
}

static const char *plain_tag(Arena *arena, const Model *model, const Instruction *next) {
    if (next->op == OP_NONCRITICAL)
        return "NC";
    if (next->op == OP_LEAVE && model->sections.count == 1 && model->sections.items[0].exclusive)
        return "CS";
    return string_printf(arena, "%u", next->location.line);
}

static void find_stops(StateLabels *labels, uint32_t process) {
    Arena *arena = labels->narrator->arena;
    const Model *model = labels->narrator->model;
    const Code *code = &model->processes.items[process].code;
    Strings plain = {0};
    for (size_t i = 0; i < code->instructions.count; i++) {
        const Instruction *next = &code->instructions.items[i];
        Stop stop = visit_stop(labels, process, next);
        if (stop.reached) {
            stop.tag = plain_tag(arena, model, next);
            VEC_PUSH(arena, &plain, stop.tag);
            VEC_PUSH(arena, &labels->stops[process], stop);
        }
    }
    for (size_t i = 0; i < plain.count; i++) {
        Stop *stop = &labels->stops[process].items[i];
        unsigned earlier = 0;
        for (size_t k = 0; k < plain.count; k++) {
            const bool clashes = k != i && string_equals(plain.items[k], plain.items[i]);
            stop->lettered |= clashes;
            earlier += clashes && k < i;
        }
        if (stop->lettered)
            stop->tag = earlier < LETTERS ? string_printf(arena, "%s%c", stop->tag, 'a' + earlier)
                                          : string_printf(arena, "%s.%u", stop->tag, earlier + 1);
    }
}

// The shared values of any one state; none if every start fails.
static ValueStories sample_values(const StateLabels *labels) {
    for (size_t node = 0; node < labels->diagram->nodes.count; node++)
        if (is_state(labels, node))
            return labels->stories[node].shared;
    return (ValueStories){0};
}

const StateLabels *state_labels_create(const Narrator *narrator, const Diagram *diagram,
                                       bool named) {
    StateLabels *labels = ARENA_NEW(narrator->arena, StateLabels);
    labels->narrator = narrator;
    labels->diagram = diagram;
    labels->named = named;
    labels->stories = ARENA_ARRAY(narrator->arena, StateStory, diagram->nodes.count);
    labels->varies = ARENA_ARRAY(narrator->arena, bool, narrator->model->cells.count);
    for (uint32_t node = 0; node < diagram->nodes.count; node++) {
        if (!is_state(labels, node))
            continue;
        labels->stories[node] = describe_state(narrator, diagram->nodes.items[node].state);
        const ValueStories sample = sample_values(labels), own = labels->stories[node].shared;
        for (size_t i = 0; i < own.count; i++)
            labels->varies[i] |= !string_equals(sample.items[i].value, own.items[i].value);
        for (uint32_t p = 0; p < narrator->model->processes.count; p++)
            sight_private_values(labels, node, p);
    }
    for (uint32_t p = 0; p < narrator->model->processes.count; p++)
        find_stops(labels, p);
    return labels;
}

static const char *place_tag(const StateLabels *labels, uint32_t process, const ProcessView *view) {
    for (size_t i = 0; i < labels->stops[process].count; i++) {
        const Stop *stop = &labels->stops[process].items[i];
        const bool back = stop->reached_before_waiting && view->flags & PLACE_WAITING;
        if (stop->next == view->next)
            return string_printf(labels->narrator->arena, "%s%s", stop->tag,
                                 view->in_call ? "*"
                                 : back        ? "′"
                                               : "");
    }
    return "–";
}

static const char *position_text(const StateLabels *labels, uint32_t node, uint32_t process) {
    Arena *arena = labels->narrator->arena;
    const ProcessStory *story = &labels->stories[node].processes[process];
    Text text = {.arena = arena};
    text_add(&text, place_tag(labels, process, &story->view));
    const HeldValues values = private_values(labels, node, process);
    Strings shown = {0};
    for (size_t i = 0; i < values.count; i++) {
        const HeldValue *held = &values.items[i];
        if (held->owner && find_sighting(labels, held->cell)->varies)
            VEC_PUSH(arena, &shown,
                     string_printf(arena, "%s%s%d", held->cell->name ? held->cell->name : "",
                                   held->cell->name ? "=" : "",
                                   labels->diagram->nodes.items[node].state[held->word]));
    }
    if (shown.count)
        text_printf(&text, "(%s)", phrase_join(arena, shown, ","));
    if (story->buffer)
        text_printf(&text, "{%s}", story->buffer);
    return text_string(&text);
}

static const char *in_colour(Arena *arena, uint32_t process, const char *html) {
    return string_printf(arena, "<font color=\"%s\"><b>%s</b></font>", dot_process_colour(process),
                         html);
}

// The variables that differ between states: their names, their values, or both.
static const char *variables_text(const StateLabels *labels, ValueStories shared, bool names,
                                  bool values) {
    Arena *arena = labels->narrator->arena;
    Strings items = {0};
    for (size_t i = 0; i < shared.count; i++)
        if (labels->varies[i] && shared.items[i].object == NONE)
            VEC_PUSH(arena, &items,
                     string_printf(arena, "%s%s%s", names ? shared.items[i].name : "",
                                   names && values ? "=" : "",
                                   values ? shared.items[i].value : ""));
    return phrase_join(arena, items, " ");
}

const char *state_labels_node(const StateLabels *labels, uint32_t node) {
    Arena *arena = labels->narrator->arena;
    Text label = {.arena = arena};
    for (uint32_t p = 0; p < labels->narrator->model->processes.count; p++) {
        const char *position = dot_escape(arena, position_text(labels, node, p), VALUES_WIDTH);
        if (labels->stories[node].processes[p].view.section != NONE)
            position = string_printf(arena, "<u>%s</u>", position);
        text_printf(&label, "%s%s", p ? " · " : "", in_colour(arena, p, position));
    }
    const ValueStories shared = labels->stories[node].shared;
    const char *values = variables_text(labels, shared, labels->named, true);
    if (*values)
        text_printf(&label, "<br/>%s", dot_escape_wrapped(arena, values, VALUES_WIDTH));
    for (size_t i = 0; i < shared.count; i++)
        if (labels->varies[i] && shared.items[i].object != NONE)
            text_printf(&label, "<br/>%s: %s", dot_escape(arena, shared.items[i].name, NAME_WIDTH),
                        dot_escape(arena, shared.items[i].value, VALUES_WIDTH));
    return text_string(&label);
}

static void add_key_row(Text *key, const char *term, const char *meaning) {
    const char *row = string_printf(
        key->arena,
        "<tr><td align=\"right\">%s  </td><td align=\"left\" balign=\"left\">%s</td></tr>", term,
        meaning);
    if (!strstr(text_string(key), row))
        text_add(key, row);
}

static void add_stop_rows(const StateLabels *labels, uint32_t process, Text *key) {
    Arena *arena = key->arena;
    for (size_t i = 0; i < labels->stops[process].count; i++) {
        const Stop *stop = &labels->stops[process].items[i];
        const char *meaning = narrate_source(arena, stop->next->location);
        if (stop->next->op == OP_NONCRITICAL)
            meaning = "noncritical";
        else if (stop->lettered)
            meaning = string_printf(
                arena, "%s in: %s",
                wording_of_action(arena, labels->narrator->model, stop->next).general, meaning);
        add_key_row(key, string_printf(arena, "<b>%s</b>", stop->tag),
                    dot_escape(arena, meaning, KEY_WIDTH));
    }
}

static void add_notation_rows(const StateLabels *labels, Text *key) {
    static const struct {
        const char *sign, *term, *meaning;
    } notations[] = {{"–", "–", "not running"},
                     {"*", "*", "blocked in that call, or woken and yet to resume"},
                     {"′", "′", "has been there before, and counts as waiting"},
                     {"(", "( )", "private values, such as one just loaded"},
                     {"{", "{ }", "the store buffer"}};
    Text used = {.arena = key->arena};
    for (uint32_t node = 0; node < labels->diagram->nodes.count; node++)
        for (uint32_t p = 0; is_state(labels, node) && p < labels->narrator->model->processes.count;
             p++)
            text_add(&used, position_text(labels, node, p));
    for (size_t i = 0; i < COUNT_OF(notations); i++)
        if (strstr(text_string(&used), notations[i].sign))
            add_key_row(key, notations[i].term, notations[i].meaning);
}

const char *state_labels_key(const StateLabels *labels) {
    Arena *arena = labels->narrator->arena;
    const Model *model = labels->narrator->model;
    Text key = {.arena = arena};
    Strings names = {0};
    for (uint32_t p = 0; p < model->processes.count; p++)
        VEC_PUSH(
            arena, &names,
            in_colour(arena, p, dot_escape(arena, model->processes.items[p].name, NAME_WIDTH)));
    add_key_row(&key, "above",
                string_printf(arena, "the next line of %s", phrase_join(arena, names, " · ")));
    const char *variables = variables_text(labels, sample_values(labels), true, false);
    if (*variables && !labels->named)
        add_key_row(&key, "below", dot_escape_wrapped(arena, variables, KEY_WIDTH));
    for (uint32_t p = 0; p < model->processes.count; p++)
        add_stop_rows(labels, p, &key);
    add_notation_rows(labels, &key);
    return text_string(&key);
}
