/* Whose bytes come next. A direction lasts, for frames that are split across lines. */
#ifndef CLI_TURN_H
#define CLI_TURN_H

#include "capture/row.h"

struct turn {
    enum direction direction;
    bool stale;        /* words have passed that may have meant another direction */
    char name[32];     /* those words, if they may name an end of the cable */
    char names[2][32]; /* of RIGHTWARD and LEFTWARD */
};

void turn_set(struct turn *turn, enum direction direction);

/* Takes the words of a header. Returns true if they are the known name of an end. */
bool turn_header(struct turn *turn, const char *words);

/* Returns the direction of a row that has no mark of its own. */
enum direction turn_of(struct turn *turn, const struct row *row, bool labelled);

#endif
