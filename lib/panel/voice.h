/* What a keypad with a voice has yet to be told. Each command is sent once, and never confirmed. */
#ifndef KBDP_VOICE_H
#define KBDP_VOICE_H

#include "panel/request.h"

/* The `speak-keys` setting is 0, 1, or this, which sends no command of its own. But every
 * phrase must say whether keys are spoken, and then it says yes, as a new keypad does. */
#define KBDP_SPEAK_KEYS_UNSAID 2

/* Zeroed, it has told the keypad nothing. */
struct kbdp_voice {
    uint8_t phrases[8];
    uint8_t count;
    bool told, told_to_speak; /* whether to speak its keys */
};

/* Returns false if too many wait. */
bool kbdp_voice_add(struct kbdp_voice *voice, uint8_t phrase);

/* Drops that phrase, if it is the latest and still waits. */
void kbdp_voice_take_back(struct kbdp_voice *voice, uint8_t phrase);

/* Drops the phrases, which would come too late, and what a keypad that has gone was told. */
void kbdp_voice_reset(struct kbdp_voice *voice);

bool kbdp_voice_is_due(const struct kbdp_voice *voice, uint32_t speak_keys);

/* Prepares the command that is due. */
void kbdp_voice_plan(struct kbdp_voice *voice, uint32_t speak_keys, struct kbdp_call *call);

#endif
