#include "support/check.h"

/* Pieces as words: F1A is a frame, A an ACK, N3 three bytes of noise, L19 a bad LRC and the right
 * one. */
static char found[1024];
static bool refuse_frames;

static bool note(void *context, const struct kbdpanel_piece *piece)
{
    char *end = found + strlen(found);

    (void)context;
    if (piece->type == KBDPANEL_PIECE_FRAME && refuse_frames)
        return false;
    if (piece->type == KBDPANEL_PIECE_FRAME)
        sprintf(end, "%s%02X ", piece->shares_stx ? "sharedF" : "F", piece->frame.command);
    else if (piece->type == KBDPANEL_PIECE_BAD_LRC)
        sprintf(end, "L%02X ", piece->expected_lrc);
    else if (piece->type == KBDPANEL_PIECE_ACK)
        sprintf(end, "A ");
    else
        sprintf(end, "N%u ", (unsigned)piece->size);
    return true;
}

static struct kbdpanel_decoder fed(struct bytes input)
{
    struct kbdpanel_decoder decoder;

    found[0] = '\0';
    kbdpanel_decoder_init(&decoder, note, NULL);
    kbdpanel_decoder_feed(&decoder, input.at, input.size);
    return decoder;
}

TEST(encodes_the_three_vectors)
{
    static const struct {
        uint8_t sequence, command;
        const char *data, *frame;
    } vectors[] = {
        {0, 0x1A, "", "02 0002 00 1A 03 1B"},
        {2, 0x1C, "0000", "02 0004 02 1C 0000 03 19"},
        {2, 0x1C, "8F2D" VENDOR_SCRIPT, "02 0031 02 1C 8F 2D" VENDOR_SCRIPT "03 BC"},
    };

    for (size_t i = 0; i < COUNT(vectors); i++) {
        struct bytes data = hex(vectors[i].data);
        struct kbdpanel_frame frame = {vectors[i].sequence, vectors[i].command, data.at, data.size};
        uint8_t out[KBDPANEL_FRAME_MAX];

        assert_bytes(out, (size_t)kbdpanel_frame_encode(&frame, out, sizeof(out)),
                     hex(vectors[i].frame));
    }
}

TEST(stops_at_128_bytes_and_at_the_buffer)
{
    uint8_t data[122] = {0};
    uint8_t out[200] = {0};
    struct kbdpanel_frame frame = {0, 0x16, data, 122};

    assert_int_equal(kbdpanel_frame_encode(&frame, out, sizeof(out)), KBDPANEL_ERR_TOO_LONG);
    frame.size = 121;
    assert_int_equal(kbdpanel_frame_encode(&frame, out, 127), KBDPANEL_ERR_TOO_LONG);
    assert_int_equal(kbdpanel_frame_encode(&frame, NULL, 128), KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(kbdpanel_frame_encode(NULL, out, 128), KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(out[0], 0);
    assert_int_equal(kbdpanel_frame_encode(&frame, out, 128), 128);

    struct bytes longest = {128, {0}};
    memcpy(longest.at, out, 128);
    fed(longest);
    assert_string_equal(found, "F16 ");
    frame.data = NULL;
    assert_int_equal(kbdpanel_frame_encode(&frame, out, 128), KBDPANEL_ERR_ARGUMENT);
}

TEST(finds_each_good_frame_among_damage)
{
    static const char *const cases[][2] = {
        {"06 02 0004 02 1C 0000 03 19", "A F1C "},
        {"02 0031 02 1C 8F 2D" VENDOR_SCRIPT "03 BC", "F1C "},
        {"02 0002 00 1A 03 11", "L1B N2 N5 "}, /* the checksum as the vendor prints it */
        {"02 02 0002 00 1A 03 1B", "N1 F1A "},
        {"02 007C 02 0002 00 1A 03 1B", "N3 F1A "},
        {"02 0001 02 0002 00 1A 03 1B", "N3 F1A "},
        {"02 0004 07 02 0002 00 1A 03 1B", "N4 F1A "},
        {"02 0006 07 02 0002 00 1A 03 1B", "L18 N4 F1A "},
        {"FF FF 06 02 0002 00 1A 03 1B", "N2 A F1A "},
        {"02 0009 05 16 020002001A031B 03 1B", "F16 "},
        {"02 0002 19 1A 03 02 02 0002 00 1A 03 1B", "F1A F1A "},
        {"02 0002 19 1A 03 02 0002 00 1A 03 1B", "F1A sharedF1A "},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct kbdpanel_decoder decoder = fed(hex(cases[i][0]));

        kbdpanel_decoder_finish(&decoder);
        assert_string_equal(found, cases[i][1]);
    }
}

TEST(a_pause_frees_a_frame_behind_a_false_start)
{
    struct kbdpanel_decoder decoder = fed(hex("02 0070 02 0060 02 0002 00 1A 03 1B 02 00"));

    assert_string_equal(found, "");
    kbdpanel_decoder_pause(&decoder);
    assert_string_equal(found, "N3 N3 F1A ");
    assert_int_equal(kbdpanel_decoder_pending(&decoder), 2);
}

TEST(pauses_leave_a_slow_frame_whole)
{
    struct bytes frame = hex("02 0031 02 1C 8F 2D" VENDOR_SCRIPT "03 BC");
    struct kbdpanel_decoder decoder = fed(hex(""));

    for (size_t i = 0; i < frame.size; i++) {
        kbdpanel_decoder_feed(&decoder, frame.at + i, 1);
        kbdpanel_decoder_pause(&decoder);
    }
    assert_string_equal(found, "F1C ");
}

TEST(a_refused_frame_is_searched_again)
{
    refuse_frames = true;
    fed(hex("02 0003 00 55 77 03 22"));
    refuse_frames = false;
    assert_string_equal(found, "N8 ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(encodes_the_three_vectors),
        cmocka_unit_test(stops_at_128_bytes_and_at_the_buffer),
        cmocka_unit_test(finds_each_good_frame_among_damage),
        cmocka_unit_test(a_pause_frees_a_frame_behind_a_false_start),
        cmocka_unit_test(pauses_leave_a_slow_frame_whole),
        cmocka_unit_test(a_refused_frame_is_searched_again),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
