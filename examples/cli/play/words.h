/* The simulator's standard input, where that is no terminal. */
#ifndef CLI_WORDS_H
#define CLI_WORDS_H

#include "common.h"

/* Does what a line says, up to the word that it returns, if any. For a bad setting it also fills
 * `why`, which has KBDPANEL_WHY_SIZE bytes. */
const char *obey_words(struct kbdpanel_sim *sim, char *line, bool *quit, char *why);

/* The code of the model's key with this cap, or -1. */
int code_of(struct kbdpanel_sim *sim, const char *cap);
bool press_key(struct kbdpanel_sim *sim, const char *cap);

#endif
