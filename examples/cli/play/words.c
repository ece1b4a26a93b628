#include "play/words.h"

#define SPACES " \t"

int code_of(struct kbdpanel_sim *sim, const char *cap)
{
    for (int code = 0; cap && code <= UINT8_MAX; code++) {
        const char *own = kbdpanel_sim_key_cap(sim, (uint8_t)code);

        if (own && !strcmp(own, cap))
            return code;
    }
    return -1;
}

static bool set_key(struct kbdpanel_sim *sim, const char *cap, bool down)
{
    int code = code_of(sim, cap);

    return code >= 0 && !kbdpanel_sim_set_code(sim, (uint8_t)code, down);
}

bool press_key(struct kbdpanel_sim *sim, const char *cap)
{
    return set_key(sim, cap, true) && set_key(sim, cap, false);
}

static bool obey(struct kbdpanel_sim *sim, const char *word, bool *quit, char *why)
{
    bool down = !strcmp(word, "down");

    if (down || !strcmp(word, "up"))
        return set_key(sim, strtok(NULL, SPACES), down);
    if (!strcmp(word, "set")) {
        const char *settings = strtok(NULL, SPACES);

        return settings && !kbdpanel_sim_check_settings(settings, why, KBDPANEL_WHY_SIZE) &&
               !kbdpanel_sim_configure(sim, settings);
    }
    if (!strcmp(word, "restart"))
        kbdpanel_sim_restart(sim);
    else if (!strcmp(word, "quit"))
        *quit = true;
    else
        return press_key(sim, word);
    return true;
}

/* What follows a slip is left out too, so that "1 O 0 pay" pays nothing. */
const char *obey_words(struct kbdpanel_sim *sim, char *line, bool *quit, char *why)
{
    *why = '\0';
    for (const char *word = strtok(line, SPACES); word && !*quit; word = strtok(NULL, SPACES))
        if (!obey(sim, word, quit, why))
            return word;
    return NULL;
}
