/* Amount entry from a string: one character for each key, ! for damage, ~ for a dropped link. */
#ifndef TEST_TYPING_H
#define TEST_TYPING_H

#include <string.h>

#include <kbdpanel/kbdpanel.h>

/* In the order of enum kbdpanel_key: <backspace, Cancel, =enter, Settings, repLay, Refund, Pay. */
#define KEY_LETTERS "0123456789.+-*/<C=SLRP"

static inline int type_letter(struct kbdpanel_entry *entry, char letter, int64_t *fen)
{
    struct kbdpanel_event event = {.type = KBDPANEL_EVENT_INPUT_LOST};
    const char *key = strchr(KEY_LETTERS, letter);

    if (key)
        event = (struct kbdpanel_event){.type = KBDPANEL_EVENT_KEY_DOWN,
                                        .key = KBDPANEL_KEY_COUNT - (int)strlen(key)};
    else
        event.error = letter == '~' ? KBDPANEL_ERR_DISCONNECTED : KBDPANEL_ERR_DAMAGED;
    return kbdpanel_entry_feed(entry, &event, fen);
}

#endif
