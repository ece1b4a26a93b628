/* Every byte comes out once and in order; frames encode back; chunking changes no frame. */
#include "fuzz.h"

struct tally {
    const uint8_t *input;
    size_t at, frames;
};

static bool take(void *context, const struct kbdpanel_piece *piece)
{
    struct tally *tally = context;
    uint8_t again[KBDPANEL_FRAME_MAX];

    CHECK(piece->size && !memcmp(piece->bytes, tally->input + tally->at, piece->size));
    if (piece->type == KBDPANEL_PIECE_BAD_LRC) {
        CHECK(piece->expected_lrc != piece->bytes[piece->size - 1]);
        return true;
    }
    if (piece->type == KBDPANEL_PIECE_FRAME) {
        size_t size = (size_t)kbdpanel_frame_encode(&piece->frame, again, sizeof(again));

        CHECK(size == piece->size + piece->shares_stx);
        CHECK(!memcmp(again, tally->input + tally->at - piece->shares_stx, size));
        tally->frames = tally->frames * 31 + tally->at + 1;
    }
    tally->at += piece->size;
    return true;
}

static size_t decode(const uint8_t *data, size_t size, size_t chunk, bool pauses)
{
    struct tally tally = {data, 0, 0};
    struct kbdpanel_decoder decoder;

    kbdpanel_decoder_init(&decoder, take, &tally);
    for (size_t at = 0; at < size; at += chunk) {
        size_t end = at + chunk < size ? at + chunk : size;

        kbdpanel_decoder_feed(&decoder, data + at, end - at);
        if (pauses)
            kbdpanel_decoder_pause(&decoder);
        CHECK(tally.at + kbdpanel_decoder_pending(&decoder) == end);
    }
    kbdpanel_decoder_finish(&decoder);
    CHECK(tally.at == size);
    return tally.frames;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    CHECK(decode(data, size, size, false) == decode(data, size, 1 + size % 7, false));
    decode(data, size, 1 + size % 19, true);
    return 0;
}
