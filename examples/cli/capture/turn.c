#include "capture/turn.h"

void turn_set(struct turn *turn, enum direction direction)
{
    turn->direction = direction;
    turn->stale = false;
    turn->name[0] = '\0';
}

bool turn_header(struct turn *turn, const char *words)
{
    bool is_name = !strchr(words, ' ') && strlen(words) < sizeof(turn->name);

    for (int i = 0; i < 2; i++) {
        if (!strcmp(words, turn->names[i])) {
            turn_set(turn, i ? LEFTWARD : RIGHTWARD);
            return true;
        }
    }
    turn->stale = true;
    snprintf(turn->name, sizeof(turn->name), "%s", is_name ? words : "");
    return false;
}

enum direction turn_of(struct turn *turn, const struct row *row, bool labelled)
{
    bool goes_on = row->address && strspn(row->address, "0") < row->width;
    bool second = turn->names[0][0];

    if (!(turn->stale || labelled) || goes_on || !row_starts_frame(row))
        return turn->direction;
    if (!turn->name[0] || turn->names[1][0])
        return EITHER;
    memcpy(turn->names[second], turn->name, sizeof(turn->name));
    return second ? LEFTWARD : RIGHTWARD;
}
