/* The table of commands, from which come both the checks of a command line and the help. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "commands/options.h"

/* Runs the command that the options name, or prints its help. Returns the exit status. */
int table_run(const struct options *options);

#endif
