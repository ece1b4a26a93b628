/* The simulator's standard input, where that is no terminal. */
#ifndef CLI_WORDS_H
#define CLI_WORDS_H

#include "common.h"

/* Does what a line says, up to the word that it returns, if any. */
const char *obey_words(struct kbdpanel_sim *sim, char *line, bool *quit);

#endif
