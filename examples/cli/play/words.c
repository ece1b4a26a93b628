#include "play/words.h"

#define SPACES " \t"

static bool obey(struct kbdpanel_sim *sim, const char *word, bool *quit)
{
    bool down = !strcmp(word, "down");

    if (down || !strcmp(word, "up"))
        return !kbdpanel_sim_set_key(sim, kbdpanel_key_from_name(strtok(NULL, SPACES)), down);
    if (!strcmp(word, "set")) {
        const char *settings = strtok(NULL, SPACES);

        return settings && !kbdpanel_sim_configure(sim, settings);
    }
    if (!strcmp(word, "restart"))
        kbdpanel_sim_restart(sim);
    else if (!strcmp(word, "quit"))
        *quit = true;
    else
        return !kbdpanel_sim_press(sim, kbdpanel_key_from_name(word));
    return true;
}

/* What follows a slip is left out too, so that "1 O 0 pay" pays nothing. */
const char *obey_words(struct kbdpanel_sim *sim, char *line, bool *quit)
{
    for (const char *word = strtok(line, SPACES); word && !*quit; word = strtok(NULL, SPACES))
        if (!obey(sim, word, quit))
            return word;
    return NULL;
}
