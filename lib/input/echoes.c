#include "input/echoes.h"

enum {
    LATE_ECHO_MS = 2000
};

static bool holds_frame_start(const uint8_t *payload, size_t size)
{
    for (size_t i = 1; i < size; i++)
        if (payload[i - 1] == KBDP_STX && !payload[i])
            return true;
    return false;
}

void kbdp_echoes_sent(struct kbdp_echoes *echoes, uint8_t sequence, const uint8_t *payload,
                      size_t size, uint64_t now, uint64_t deadline)
{
    kbdp_set_bit(echoes->is_short, sequence, size == 2);
    if (size == 2)
        memcpy(echoes->payloads[sequence], payload, size);
    if (!holds_frame_start(payload, size))
        return;
    if (now >= echoes->decoy_until)
        echoes->decoy_broken = false;
    echoes->decoy_length = (uint8_t)(size + 4);
    echoes->decoy_until = deadline + LATE_ECHO_MS;
}

void kbdp_echoes_saw_key(struct kbdp_echoes *echoes, bool as_echo)
{
    echoes->keys_as_echo = as_echo;
}

void kbdp_echoes_saw_noise(struct kbdp_echoes *echoes)
{
    echoes->decoy_broken = true;
}

void kbdp_echoes_saw_reply(struct kbdp_echoes *echoes)
{
    echoes->decoy_broken = false;
}

bool kbdp_echoes_may_be_answer(const struct kbdp_echoes *echoes, const struct kbdpanel_frame *frame,
                               bool awaited)
{
    if (!kbdp_bit(echoes->is_short, frame->sequence))
        return false;
    return (awaited && !echoes->keys_as_echo) ||
           !memcmp(echoes->payloads[frame->sequence], frame->data + KBDP_STATUS_SIZE, 2);
}

bool kbdp_echoes_may_be_keys(const struct kbdp_echoes *echoes, const struct kbdpanel_frame *frame)
{
    return echoes->keys_as_echo && frame->size >= KBDP_KEY_DATA_SIZE;
}

bool kbdp_echoes_may_be_payload(const struct kbdp_echoes *echoes, uint64_t now)
{
    return echoes->decoy_broken && now < echoes->decoy_until;
}

bool kbdp_echoes_may_be_decoy(const struct kbdp_echoes *echoes, uint8_t length, uint64_t now)
{
    return length == echoes->decoy_length && now < echoes->decoy_until;
}
