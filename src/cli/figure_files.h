// The figures of one program, in the folder of --out.
#ifndef CLI_FIGURE_FILES_H
#define CLI_FIGURE_FILES_H

#include "cli/cli.h"
#include "report/dot/figures.h"

// Writes FOLDER/STEM.dot, renders it if --format asks, and removes renderings of an earlier one.
// Appends the paths written to `paths`. For a figure with no DOT, it removes all those files.
bool figure_files_update(Cli *cli, Figure figure, Strings *paths);

#endif
