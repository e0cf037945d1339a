// The source, line by line, beside the actions that each line becomes.
#ifndef REPORT_TEXT_ACTIONS_H
#define REPORT_TEXT_ACTIONS_H

#include "report/text/style.h"
#include "vm/model.h"

void actions_write(const Model *model, Style style, Text *out);

#endif
