#include "input/doubt.h"
#include "support/check.h"

TEST(only_a_telltale_end_is_held)
{
    static const struct {
        uint8_t code, lrc;
        bool held;
    } cases[] = {{0x04, 0x03, true}, {0x03, 0x02, true}, {0x04, 0x02, false}, {0x03, 0x55, false}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct kbdp_doubt doubt;

        assert_int_equal(
            kbdp_doubt_hold(&doubt, (struct kbdp_report){0, 1, cases[i].code}, cases[i].lrc),
            cases[i].held);
        assert_int_equal(kbdp_doubt_silence(&doubt, true),
                         cases[i].held ? KBDP_GENUINE : KBDP_UNDECIDED);
        assert_int_equal(kbdp_doubt_silence(&doubt, false), KBDP_UNDECIDED);
    }
}

enum then {
    NOTHING,
    UNASKED, /* nothing, and no 06 was due */
    SILENCE,
    PAUSE, /* a silence while a reply is due */
    REPLY,
    KEY,
    SHARED_STX
};

TEST(what_follows_settles_it)
{
    static const struct {
        uint8_t code, lrc;
        const char *loose;
        enum then then;
        enum kbdp_doubt_decision decision;
    } cases[] = {
        {0x04, 0x03, "04", NOTHING, KBDP_SUSPECT}, /* a stray copy of its code */
        {0x04, 0x03, "01", NOTHING, KBDP_SUSPECT}, /* or of its state */
        {0x04, 0x03, "55", NOTHING, KBDP_GENUINE},   {0x04, 0x03, "04 04", NOTHING, KBDP_GENUINE},
        {0x04, 0x03, "06", NOTHING, KBDP_GENUINE},   {0x04, 0x03, "", KEY, KBDP_GENUINE},
        {0x06, 0x03, "06", NOTHING, KBDP_UNDECIDED}, {0x06, 0x03, "06", REPLY, KBDP_GENUINE},
        {0x06, 0x03, "06", KEY, KBDP_SUSPECT},       {0x06, 0x03, "06", SILENCE, KBDP_SUSPECT},
        {0x03, 0x02, "", SHARED_STX, KBDP_SUSPECT},  {0x03, 0x02, "", KEY, KBDP_GENUINE},
        {0x06, 0x03, "06", PAUSE, KBDP_UNDECIDED},   {0x06, 0x03, "", PAUSE, KBDP_GENUINE},
        {0x06, 0x03, "06", UNASKED, KBDP_SUSPECT},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct bytes loose = hex(cases[i].loose);
        enum kbdp_doubt_decision decision = KBDP_UNDECIDED;
        enum then then = cases[i].then;
        struct kbdp_doubt doubt;

        assert_true(
            kbdp_doubt_hold(&doubt, (struct kbdp_report){0, 1, cases[i].code}, cases[i].lrc));
        if (loose.size)
            decision = kbdp_doubt_loose_bytes(&doubt, loose.at, loose.size,
                                              then != UNASKED && loose.at[0] == 0x06);
        if (then == SILENCE || then == PAUSE)
            decision = kbdp_doubt_silence(&doubt, then == PAUSE);
        else if (then >= REPLY)
            decision = kbdp_doubt_frame(&doubt, then == SHARED_STX, then == REPLY);
        assert_int_equal(decision, cases[i].decision);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_telltale_end_is_held),
        cmocka_unit_test(what_follows_settles_it),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
