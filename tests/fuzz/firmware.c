/* The simulator gives any request one well-formed reply, under its number and command. */
#include "fuzz.h"

static int replies;

static bool take(void *context, const struct kbdpanel_piece *piece)
{
    const struct kbdpanel_frame *request = context;

    CHECK(piece->type == KBDPANEL_PIECE_FRAME && piece->frame.size >= 2);
    CHECK(piece->frame.sequence == request->sequence && piece->frame.command == request->command);
    replies++;
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const settings[] = {"ack=0", "ack=0&chip=tm1649&read-form=flat",
                                           "ack=0&chip=nt5285&read-form=nested&scan=1"};
    uint8_t bytes[2 * KBDPANEL_FRAME_MAX];
    struct kbdpanel_transport cable;
    struct kbdpanel_decoder decoder;
    struct kbdpanel_sim_view view;
    struct kbdpanel_sim *sim;

    if (size < 3 || size > 3 + KBDPANEL_PAYLOAD_MAX)
        return 0;
    uint8_t wrapped[KBDPANEL_DATA_MAX] = {0x8F, (uint8_t)(size - 3)};
    memcpy(wrapped + 2, data + 3, size - 3);
    struct kbdpanel_frame request = {data[0], data[1], data[2] ? wrapped : data + 1, size - 1};

    CHECK(!kbdpanel_sim_new(&sim, settings[data[0] % 3]));
    kbdpanel_sim_get_transport(sim, &cable);
    cable.write(sim, bytes, (size_t)kbdpanel_frame_encode(&request, bytes, sizeof(bytes)));
    replies = 0;
    kbdpanel_decoder_init(&decoder, take, &request);
    kbdpanel_decoder_feed(&decoder, bytes, (size_t)cable.read(sim, bytes, sizeof(bytes)));
    CHECK(replies == 1);
    CHECK(!kbdpanel_sim_look(sim, &view) && strlen(view.text) < 20);
    kbdpanel_sim_free(sim);
    return 0;
}
