#include "panel/voice.h"
#include "support/check.h"

static void assert_sends(struct kbdp_voice *voice, uint32_t speak_keys, const char *expected)
{
    struct bytes sent = {0};
    struct kbdp_call call;

    while (kbdp_voice_is_due(voice, speak_keys)) {
        kbdp_voice_plan(voice, speak_keys, &call);
        assert_true(call.command == 0xA0 && call.size == 1 && !call.retries);
        sent.at[sent.size++] = call.data[0];
    }
    assert_bytes(sent.at, sent.size, hex(expected));
}

TEST(each_phrase_and_each_change_goes_out_once)
{
    struct kbdp_voice voice = {0};

    assert_sends(&voice, KBDP_SPEAK_KEYS_UNSAID, "");
    assert_true(kbdp_voice_add(&voice, 6) && kbdp_voice_add(&voice, 4));
    assert_sends(&voice, KBDP_SPEAK_KEYS_UNSAID, "86 84");
    assert_sends(&voice, 1, "");
    assert_sends(&voice, 0, "00");
    for (int i = 0; i < 9; i++)
        assert_int_equal(kbdp_voice_add(&voice, 2), i < 8);
    kbdp_voice_reset(&voice);
    assert_sends(&voice, 0, "00");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_phrase_and_each_change_goes_out_once),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
