// What became of saved runs, as text and as JSON. There is at least one.
#ifndef SIMULATE_REPLAY_REPORT_H
#define SIMULATE_REPLAY_REPORT_H

#include "simulate/replay.h"

const char *replay_report_text(Arena *arena, Replays replays, Style style);
const char *replay_report_json(Arena *arena, Replays replays);

#endif
