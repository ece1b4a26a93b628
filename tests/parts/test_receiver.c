#include "input/receiver.h"
#include "support/check.h"

static const struct kbdp_receiver_settings settings = {0x1A, 0x1C, 0x16, 0xA3, 40, 1000};
static struct kbdp_receiver receiver;
static char found[256];

static void note(void *context, const struct kbdp_finding *finding)
{
    static const char *const words[] = {
        [KBDP_FOUND_REPLY] = "reply",
        [KBDP_FOUND_STRAY_REPLY] = "stray",
        [KBDP_FOUND_KEY] = "key",
        [KBDP_FOUND_KEY_COPY] = "copy",
        [KBDP_FOUND_LOSS] = "loss",
        [KBDP_FOUND_JUNK] = "junk",
        [KBDP_FOUND_BROKEN_FRAME] = "broken",
    };
    size_t length = strlen(found);

    (void)context;
    if (words[finding->type])
        snprintf(found + length, sizeof(found) - length, "%s%s", length ? " " : "",
                 words[finding->type]);
}

/* With an echo of 55 in flight, under the number 07. */
static void start(void)
{
    static const uint8_t payload = 0x55;

    memset(&receiver, 0, sizeof(receiver));
    found[0] = '\0';
    kbdp_receiver_init(&receiver, &settings, note, NULL);
    kbdp_receiver_await(&receiver, &(struct kbdpanel_frame){7, 0x16, &payload, 1}, 10, 0, 300);
}

static void feed(struct bytes bytes)
{
    kbdp_receiver_feed(&receiver, bytes.at, bytes.size, 0);
}

TEST(frames_are_sorted_by_what_they_can_mean)
{
    static const char *const cases[][3] = {
        {"07 16 0000 55", "07 16 0000 55", "reply stray"},
        {"06 16 0000 55", "07 1A 0000", "stray stray"},
        {"00 A3 0000 010B", "00 A3 0000 010B", "key copy"},
        {"00 A3 0000 010B", "01 16 0000 000B", "key key"},
        {"07 16 55", "07 16 0000 55", "reply"}, /* our own request, on a half-duplex line */
        {"00 77 0000", "00 A3 0000 010B", "broken key"},
        {"07 A0 0000", "00 A3 0000 010B", "broken key"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        start();
        feed(framed(cases[i][0]));
        feed(framed(cases[i][1]));
        assert_string_equal(found, cases[i][2]);
    }
}

TEST(a_wary_receiver_withholds_keys_until_a_reply)
{
    start();
    kbdp_receiver_withhold_keys(&receiver);
    feed(framed("00 A3 0000 010B"));
    feed(framed("07 16 0000 55"));
    feed(framed("00 A3 0000 010B"));
    assert_string_equal(found, "loss reply key");
}

TEST(silence_frees_what_is_behind_a_false_start_and_later_gives_up_half_a_frame)
{
    start();
    assert_true(kbdp_receiver_deadline(&receiver) == KBDP_NEVER);
    feed(hex("02 00 70"));
    feed(framed("00 A3 0000 010B"));
    feed(hex("02 00 06"));
    kbdp_receiver_silence(&receiver, 39);
    assert_string_equal(found, "");
    kbdp_receiver_silence(&receiver, 40);
    assert_string_equal(found, "broken key");
    assert_int_equal(kbdp_receiver_deadline(&receiver), 1000);
    kbdp_receiver_silence(&receiver, 1000);
    assert_string_equal(found, "broken key broken");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_are_sorted_by_what_they_can_mean),
        cmocka_unit_test(a_wary_receiver_withholds_keys_until_a_reply),
        cmocka_unit_test(
            silence_frees_what_is_behind_a_false_start_and_later_gives_up_half_a_frame),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
