// JSON that people typed: it is read leniently, and each key and value has its place.
#ifndef BASE_JSON_LOCATED_H
#define BASE_JSON_LOCATED_H

#include "base/diagnostics.h"
#include "base/json/json.h"

// Takes no-break spaces, and curly quotes round a string, as their plain forms. Returns NULL after
// adding an error.
const JsonNode *located_json_parse(Arena *arena, const Source *source, Diagnostics *diagnostics);

// The text with a hyphen for each dash that a word processor may have put in its place.
const char *located_json_plain_dashes(Arena *arena, const char *text);

#endif
