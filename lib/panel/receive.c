/* Sorts what the decoder finds into replies, key reports and damage. doc/protocol.md says why. */
#include "panel/panel.h"

/* One step reads no more than this, so that a flood cannot hold off a deadline. */
enum {
    READ_SIZE = 128,
    READS_PER_STEP = 4,
    LATE_ECHO_MS = 2000
};

/*
 * A report of key 03 (the 6) that gains or loses a byte can still check out, as another key. Such
 * a frame ends in a telltale way, and is held back until what follows it settles the matter.
 */
enum doubt {
    NO_DOUBT,
    MAYBE_LONGER,     /* ends 03 03: it is, if a stray copy of its state or code follows */
    MAYBE_LONGER_ACK, /* and that copy was 06, which is innocent only before a reply */
    MAYBE_SHORTER,    /* ends 03 03 02: it is, if that 02 was the next frame's STX */
};

static void pass_key(struct kbdpanel *panel, const struct kbdp_key_report *key)
{
    struct kbdp_receiver *receiver = &panel->receiver;
    bool copy = receiver->has_last_key && !memcmp(key, &receiver->last_key, sizeof(*key));

    kbdp_event_add_key(panel, key, copy);
    receiver->last_key = *key;
    receiver->has_last_key = true;
}

static void lose_key(struct kbdpanel *panel)
{
    kbdp_event_add(panel, KBDPANEL_EVENT_INPUT_LOST, KBDPANEL_ERR_DAMAGED);
    panel->receiver.has_last_key = false;
}

static void settle_doubt(struct kbdpanel *panel, bool genuine)
{
    if (panel->receiver.doubt && genuine)
        pass_key(panel, &panel->receiver.doubtful);
    else if (panel->receiver.doubt)
        lose_key(panel);
    panel->receiver.doubt = NO_DOUBT;
}

static void take_key(struct kbdpanel *panel, const struct kbdpanel_piece *piece)
{
    struct kbdp_receiver *receiver = &panel->receiver;
    const struct kbdpanel_frame *frame = &piece->frame;
    struct kbdp_key_report key = {frame->sequence, frame->data[2], frame->data[3]};

    if (panel->link.stale || (receiver->decoy_broken && panel->now < receiver->decoy_until)) {
        lose_key(panel);
        return;
    }
    kbdp_link_heard(panel);
    receiver->keys_as_echo = frame->command == panel->settings[KBDP_ECHO_CMD];
    receiver->doubtful = key;
    if (piece->expected_lrc == KBDP_ETX)
        receiver->doubt = MAYBE_LONGER;
    else if (piece->expected_lrc == KBDP_STX && key.code == KBDP_ETX)
        receiver->doubt = MAYBE_SHORTER;
    else
        pass_key(panel, &key);
}

enum meaning {
    NONSENSE,
    KEY,
    REPLY,
    STRAY_REPLY
};

static bool has_key_shape(const struct kbdpanel_frame *frame)
{
    return frame->size == KBDP_KEY_DATA_SIZE && !frame->data[0] && !frame->data[1];
}

static enum meaning classify(const struct kbdpanel *panel, const struct kbdpanel_frame *frame)
{
    const struct kbdp_receiver *receiver = &panel->receiver;
    const struct kbdp_requests *requests = &panel->requests;
    const uint32_t *settings = panel->settings;
    bool is_echo = frame->command == settings[KBDP_ECHO_CMD];
    bool awaited = requests->flying && frame->sequence == requests->sequence &&
                   frame->command == requests->code;

    if (frame->size < KBDP_STATUS_SIZE)
        return NONSENSE;
    if (has_key_shape(frame) && (is_echo || frame->command == settings[KBDP_KEY_CMD])) {
        bool may_be_echo = is_echo && kbdp_bit(receiver->short_echo_sent, frame->sequence) &&
                           ((awaited && !receiver->keys_as_echo) ||
                            !memcmp(receiver->short_echo[frame->sequence], frame->data + 2, 2));

        if (!may_be_echo)
            return KEY;
    }
    if (awaited)
        return REPLY;
    /* A wrong length can swallow good frames and check out by chance, so believe little. */
    if ((frame->data[0] || frame->data[1]) && frame->size > KBDP_STATUS_SIZE)
        return NONSENSE;
    if (is_echo || frame->command == settings[KBDP_VERSION_CMD] ||
        frame->command == settings[KBDP_SCRIPT_CMD])
        return STRAY_REPLY;
    return NONSENSE;
}

static bool take_frame(struct kbdpanel *panel, const struct kbdpanel_piece *piece)
{
    struct kbdp_receiver *receiver = &panel->receiver;
    const struct kbdpanel_frame *frame = &piece->frame;
    enum meaning meaning = classify(panel, frame);

    if (meaning == NONSENSE)
        return false;
    settle_doubt(panel, !(receiver->doubt == MAYBE_SHORTER && piece->shares_stx) &&
                            !(receiver->doubt == MAYBE_LONGER_ACK && meaning == KEY));
    kbdp_damage_end(panel);
    kbdp_count(panel, KBDPANEL_COUNT_FRAMES_RECEIVED, 1);
    kbdp_trace(panel, KBDPANEL_TRACE_RECEIVED, piece->bytes, piece->size);

    if (meaning == KEY) {
        take_key(panel, piece);
    } else if (meaning == REPLY) {
        receiver->decoy_broken = false;
        kbdp_request_answer(panel, frame);
    } else {
        kbdp_count(panel, KBDPANEL_COUNT_STRAY_REPLIES, 1);
        /* Where keys come as echoes, this may have been one, or several behind a wrong length. */
        if (receiver->keys_as_echo && frame->command == panel->settings[KBDP_ECHO_CMD] &&
            frame->size >= KBDP_KEY_DATA_SIZE)
            lose_key(panel);
    }
    return true;
}

static void take_loose_bytes(struct kbdpanel *panel, const struct kbdpanel_piece *piece)
{
    struct kbdp_receiver *receiver = &panel->receiver;
    bool ack = piece->type == KBDPANEL_PIECE_ACK;
    bool stray_copy =
        receiver->doubt == MAYBE_LONGER && piece->size == 1 &&
        (piece->bytes[0] == receiver->doubtful.code || piece->bytes[0] == receiver->doubtful.state);

    if (stray_copy && ack)
        receiver->doubt = MAYBE_LONGER_ACK;
    else if (!ack || receiver->doubt != MAYBE_LONGER_ACK)
        settle_doubt(panel, !stray_copy && receiver->doubt != MAYBE_LONGER_ACK);

    if (!ack || receiver->damage.size)
        kbdp_damage_add(panel, piece->bytes, piece->size);
    if (!ack) {
        receiver->decoy_broken = true;
        kbdp_count(panel, KBDPANEL_COUNT_BYTES_SKIPPED, piece->size);
    }
    kbdp_trace(panel, ack ? KBDPANEL_TRACE_RECEIVED : KBDPANEL_TRACE_SKIPPED, piece->bytes,
               piece->size);
}

static bool take_piece(void *context, const struct kbdpanel_piece *piece)
{
    struct kbdpanel *panel = context;

    if (piece->type == KBDPANEL_PIECE_FRAME)
        return take_frame(panel, piece);
    if (piece->type == KBDPANEL_PIECE_BAD_LRC)
        kbdp_count(panel, KBDPANEL_COUNT_BAD_LRCS, 1);
    else
        take_loose_bytes(panel, piece);
    return true;
}

void kbdp_receive_start(struct kbdpanel *panel)
{
    kbdpanel_decoder_init(&panel->receiver.decoder, take_piece, panel);
}

/* Notes an echo whose answer could pass for a key report, whole or once it is damaged. */
void kbdp_receive_expect(struct kbdpanel *panel, const struct kbdp_call *call)
{
    struct kbdp_receiver *receiver = &panel->receiver;
    uint8_t sequence = panel->requests.sequence;
    size_t size = call->command == KBDPANEL_CMD_ECHO ? call->size : 0;

    kbdp_set_bit(receiver->short_echo_sent, sequence, size == 2);
    memcpy(receiver->short_echo[sequence], call->data, 2);
    for (size_t i = 1; i < size; i++) {
        if (call->data[i - 1] != KBDP_STX || call->data[i])
            continue;
        if (panel->now >= receiver->decoy_until)
            receiver->decoy_broken = false;
        receiver->decoy_length = (uint8_t)(size + 4);
        receiver->decoy_until = panel->requests.deadline + LATE_ECHO_MS;
    }
}

static void end_burst(struct kbdpanel *panel)
{
    settle_doubt(panel, panel->receiver.doubt != MAYBE_LONGER_ACK);
    kbdp_damage_end(panel);
}

void kbdp_receive_end(struct kbdpanel *panel)
{
    kbdpanel_decoder_finish(&panel->receiver.decoder);
    end_burst(panel);
    panel->more_input = false;
}

uint64_t kbdp_receive_deadline(const struct kbdpanel *panel)
{
    const struct kbdp_receiver *receiver = &panel->receiver;

    if (panel->more_input)
        return 0;
    if (!kbdpanel_decoder_pending(&receiver->decoder) && !receiver->doubt && !receiver->damage.size)
        return KBDP_NEVER;
    return receiver->last_byte_at +
           panel->settings[receiver->settled ? KBDP_BYTE_TIMEOUT : KBDP_GAP];
}

static void take_silence(struct kbdpanel *panel)
{
    struct kbdp_receiver *receiver = &panel->receiver;

    if (receiver->settled) {
        kbdp_receive_end(panel);
        return;
    }
    receiver->settled = true;
    /* A frame inside that echo, if it is what is unfinished, is only its payload. */
    if (panel->now >= receiver->decoy_until || receiver->decoder.held[2] != receiver->decoy_length)
        kbdpanel_decoder_pause(&receiver->decoder);
    if (!kbdpanel_decoder_pending(&receiver->decoder))
        end_burst(panel);
}

void kbdp_receive_step(struct kbdpanel *panel)
{
    uint8_t bytes[READ_SIZE];
    int count = READ_SIZE;

    if (panel->link.state != KBDP_OPEN)
        return;
    for (int i = 0; i < READS_PER_STEP && count == READ_SIZE; i++) {
        count = panel->transport.read(panel->transport.context, bytes, sizeof(bytes));
        if (count < 0 || count > READ_SIZE) {
            kbdp_link_drop(panel, KBDPANEL_ERR_DISCONNECTED);
            return;
        }
        if (!count)
            break;
        kbdp_count(panel, KBDPANEL_COUNT_BYTES_RECEIVED, (unsigned)count);
        panel->receiver.last_byte_at = panel->now;
        panel->receiver.settled = false;
        panel->stirred = true;
        kbdpanel_decoder_feed(&panel->receiver.decoder, bytes, (size_t)count);
    }
    panel->more_input = count == READ_SIZE;
    if (!panel->more_input && panel->now >= kbdp_receive_deadline(panel))
        take_silence(panel);
}
