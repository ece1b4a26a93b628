#include "input/echoes.h"
#include "support/check.h"

static const uint8_t pay[] = {0x00, 0x00, 0x01, 0x0B};
static const uint8_t five[] = {0x00, 0x00, 0x01, 0x04};

static bool may_be_answer(const struct kbdp_echoes *echoes, uint8_t sequence, const uint8_t *data,
                          bool awaited)
{
    return kbdp_echoes_may_be_answer(echoes, &(struct kbdpanel_frame){sequence, 0x16, data, 4},
                                     awaited);
}

TEST(the_answer_to_a_short_echo_is_no_key_until_its_number_is_used_again)
{
    struct kbdp_echoes echoes = {0};

    assert_false(may_be_answer(&echoes, 7, pay, true));
    kbdp_echoes_sent(&echoes, 7, pay + 2, 2, 0, 300);
    assert_true(may_be_answer(&echoes, 7, pay, false));
    assert_false(may_be_answer(&echoes, 8, pay, false));
    assert_false(may_be_answer(&echoes, 7, five, false));
    assert_true(may_be_answer(&echoes, 7, five, true));
    kbdp_echoes_sent(&echoes, 7, NULL, 0, 0, 300);
    assert_false(may_be_answer(&echoes, 7, pay, false));
}

TEST(where_keys_come_as_echoes_other_bytes_are_a_key)
{
    struct kbdp_echoes echoes = {0};
    struct kbdpanel_frame stray = {1, 0x16, pay, 4};

    kbdp_echoes_sent(&echoes, 7, pay + 2, 2, 0, 300);
    assert_false(kbdp_echoes_may_be_keys(&echoes, &stray));
    kbdp_echoes_saw_key(&echoes, true);
    assert_false(may_be_answer(&echoes, 7, five, true));
    assert_true(kbdp_echoes_may_be_keys(&echoes, &stray));
    stray.size = 3;
    assert_false(kbdp_echoes_may_be_keys(&echoes, &stray));
}

TEST(a_report_behind_noise_is_doubted_while_a_decoy_may_come)
{
    struct bytes decoy = framed("00 A3 0000 01 0B");
    struct kbdp_echoes echoes = {0};

    kbdp_echoes_saw_noise(&echoes);
    kbdp_echoes_sent(&echoes, 0, decoy.at, decoy.size, 100, 400);
    assert_false(kbdp_echoes_may_be_payload(&echoes, 100));
    assert_true(kbdp_echoes_may_be_decoy(&echoes, 15, 100));
    assert_false(kbdp_echoes_may_be_decoy(&echoes, 6, 100));
    kbdp_echoes_saw_noise(&echoes);
    assert_true(kbdp_echoes_may_be_payload(&echoes, 2399));
    assert_false(kbdp_echoes_may_be_payload(&echoes, 2400));
    kbdp_echoes_saw_reply(&echoes);
    assert_false(kbdp_echoes_may_be_payload(&echoes, 200));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_answer_to_a_short_echo_is_no_key_until_its_number_is_used_again),
        cmocka_unit_test(where_keys_come_as_echoes_other_bytes_are_a_key),
        cmocka_unit_test(a_report_behind_noise_is_doubted_while_a_decoy_may_come),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
