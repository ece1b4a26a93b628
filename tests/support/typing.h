/* Amount entry from a string: one character for each key, ! for damage, ~ for a dropped link. */
#ifndef TEST_TYPING_H
#define TEST_TYPING_H

#include <string.h>

#include <kbdpanel/kbdpanel.h>

/* In the order of enum kbdpanel_key: <backspace, Cancel, =enter, Settings, repLay, Refund, Pay. */
#define KEY_LETTERS "0123456789.+-*/<C=SLRP"

static inline int key_of_letter(char letter)
{
    const char *rest = strchr(KEY_LETTERS, letter);

    return rest ? KBDPANEL_KEY_COUNT - (int)strlen(rest) : KBDPANEL_KEY_UNKNOWN;
}

static inline int type_letter(struct kbdpanel_entry *entry, char letter, int64_t *fen)
{
    struct kbdpanel_event event = {.type = KBDPANEL_EVENT_INPUT_LOST, .key = key_of_letter(letter)};

    if (event.key != KBDPANEL_KEY_UNKNOWN)
        event.type = KBDPANEL_EVENT_KEY_DOWN;
    else
        event.error = letter == '~' ? KBDPANEL_ERR_DISCONNECTED : KBDPANEL_ERR_DAMAGED;
    return kbdpanel_entry_feed(entry, &event, fen);
}

#endif
