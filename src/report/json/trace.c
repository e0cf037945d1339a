#include "report/json/trace.h"

#include "explorer/runs/diagnosis.h"
#include "report/story/describe.h"
#include "report/story/effects.h"
#include "report/story/race.h"
#include "vm/c/view.h"

#include <string.h>

static void add_line(Json object, Location location) {
    if (location.line)
        json_add_integer(object, "line", location.line);
    else
        json_add_number(object, "line", NULL);
}

static void add_stories(Json parent, const char *key, ValueStories values) {
    const Json object = json_add_object(parent, key);
    for (size_t i = 0; i < values.count; i++)
        if (values.items[i].address != NONE || // inlined functions may reuse a private name
            !json_has_key(object, values.items[i].name))
            json_add_string(object, values.items[i].name, values.items[i].value);
}

void trace_json_add_state(Json parent, const char *key, const Narrator *narrator,
                          const Word *state) {
    const StateStory story = describe_state(narrator, state);
    const Json object = json_add_object(parent, key);
    add_stories(object, "shared", story.shared);
    const Json processes = json_add_array(object, "processes");
    for (size_t p = 0; p < narrator->model->processes.count; p++) {
        const ProcessStory *process = &story.processes[p];
        const Json entry = json_add_object(processes, NULL);
        json_add_string(entry, "name", process->name);
        add_line(entry, process->location);
        json_add_string(entry, "position", process->position);
        json_add_string(entry, "obstacle", process->obstacle);
        json_add_string(entry, "buffer", process->buffer);
        json_add_string(entry, "processor", process->processor);
        add_stories(entry, "locals", process->locals);
    }
}

void trace_json_add_values(Json parent, const char *key, const Model *model, const Word *state) {
    const Json values = json_add_object(parent, key);
    for (uint32_t address = 0; address < model->cells.count; address++) {
        const Cell *cell = &model->cells.items[address];
        if (!view_is_number(model, address))
            continue;
        if (view_value_is_word(cell, state + address)) {
            json_add_integer(values, cell->name, state[address]);
            continue;
        }
        const char *text = view_value_text(parent.arena, model, cell, state + address);
        if (cell->scalar != SCALAR_POINTER && strspn(text, "0123456789+-.e") == strlen(text))
            json_add_number(values, cell->name, text);
        else
            json_add_string(values, cell->name, text);
    }
}

static void add_effects(Json step, Effects effects) {
    const Json array = json_add_array(step, "effects");
    for (size_t i = 0; i < effects.count; i++) {
        const Effect *effect = &effects.items[i];
        const Json entry = json_add_object(array, NULL);
        json_add_string(entry, "kind", effect->kind);
        if (effect->name)
            json_add_string(entry, "name", effect->name);
        if (effect->has_value)
            json_add_integer(entry, "value", effect->value);
        if (effect->detail)
            json_add_string(entry, "detail", effect->detail);
    }
}

static void add_step(Json steps, const Narrator *narrator, const Word *before, const Step *step) {
    const StepStory story = narrate_step(narrator, before, step);
    const Json object = json_add_object(steps, NULL);
    json_add_integer(object, "actor", step->move.actor);
    json_add_integer(object, "choice", step->move.choice);
    json_add_string(object, "process", narrator->model->processes.items[story.process].name);
    add_line(object, story.location);
    if (narrator->model->c && story.location.source)
        json_add_string(object, "file", story.location.source->name);
    json_add_string(object, "source", story.source);
    json_add_string(object, "action", story.action);
    json_add_strings(object, "remarks", story.remarks);
    const Json changes = json_add_array(object, "changes");
    for (size_t i = 0; i < story.changes.count; i++) {
        const Change *change = &story.changes.items[i];
        const Json entry = json_add_object(changes, NULL);
        json_add_string(entry, "name", change->name);
        json_add_string(entry, "old", change->old);
        json_add_string(entry, "value", change->value);
        json_add_bool(entry, "shared", change->shared);
    }
    add_effects(object, effects_of_step(narrator->arena, narrator->model, step));
    if (story.error)
        json_add_string(object, "error", story.error);
}

static const char *const ENDING_NAMES[] = {
    [ENDING_NONE] = NULL,
    [ENDING_ERROR] = "error",
    [ENDING_OBSERVER] = "invariant",
    [ENDING_EXCLUSION] = "exclusion",
    [ENDING_DEADLOCK] = "deadlock",
    [ENDING_STANDSTILL] = "standstill",
    [ENDING_FAIR_LOOP] = "fair-loop",
    [ENDING_OVERTAKING] = "overtaking",
    [ENDING_BLOCKED] = "blocked",
    [ENDING_NO_COMPLETE] = "no-completion",
    [ENDING_LATECOMER] = "latecomer",
    [ENDING_RACE] = "race",
    [ENDING_WITNESS] = "witness",
    [ENDING_NO_RETURN] = "no-return",
    [ENDING_BAD_PREFIX] = "bad-prefix",
    [ENDING_CLAIM_STANDSTILL] = "standstill",
    [ENDING_CLAIM_LOOP] = "fair-loop",
};

static void add_race(Json trace, const Narrator *narrator, const Race *race) {
    const Json object = json_add_object(trace, "race");
    json_add_string(object, "name", race_subject(narrator->model, race));
    const Json accesses = json_add_array(object, "accesses");
    for (size_t i = 0; i < COUNT_OF(race->sides); i++) {
        const RaceSide *side = &race->sides[i];
        const Location location = side->access.instruction->location;
        const Json entry = json_add_object(accesses, NULL);
        json_add_string(entry, "process", describe_actor(narrator, side->process));
        json_add_string(entry, "file", location.source ? location.source->name : NULL);
        add_line(entry, location);
        json_add_bool(entry, "writes", side->access.writes);
        json_add_bool(entry, "atomic", side->access.is_atomic);
        json_add_strings(entry, "locks", race_locks(narrator, side));
    }
}

Json trace_json_add(Json parent, const char *key, const Narrator *narrator, const Trace *trace) {
    const Model *model = narrator->model;
    const Json object = json_add_object(parent, key);
    const Json start = json_add_object(object, "start");
    json_add_integer(start, "choice", trace->start.move.choice);
    trace_json_add_values(start, "values", model, trace->start.state);
    if (trace->start.error)
        json_add_string(start, "error", trace->start.error);
    const Json steps = json_add_array(object, "steps");
    for (size_t i = 0; i < trace->steps.count; i++)
        add_step(steps, narrator, trace_state(trace, i), &trace->steps.items[i]);
    if (trace->loop_start == NO_LOOP)
        json_add_number(object, "loop_start", NULL);
    else
        json_add_integer(object, "loop_start", (int64_t)trace->loop_start);
    json_add_bool(object, "loop_shifts", trace->loop_shifts);
    json_add_string(object, "ending", ENDING_NAMES[trace->ending]);
    const bool has_victim = trace->ending != ENDING_NONE && trace->victim != NONE;
    json_add_string(object, "victim",
                    has_victim ? model->processes.items[trace->victim].name : NULL);
    if (trace->claim && trace->ending != ENDING_NONE)
        json_add_string(object, "part", trace->claim->parts.items[trace->part].text);
    if (trace->ending == ENDING_RACE)
        add_race(object, narrator, &trace->diagnosis->race);
    const Json stuck = json_add_array(object, "stuck");
    for (uint32_t p = 0; p < model->processes.count; p++)
        if (trace->stuck & ACTOR_BIT(p))
            json_add_string(stuck, NULL, model->processes.items[p].name);
    trace_json_add_state(object, "final_state", narrator, trace_last_step(trace)->state);
    return object;
}
