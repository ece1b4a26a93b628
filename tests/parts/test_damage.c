#include "input/damage.h"
#include "support/check.h"

TEST(a_run_is_harmful_once_if_it_could_have_been_a_report)
{
    static const struct kbdp_reply_signature reply = {0x07, 0x1C, 9};
    static const struct {
        const char *run;
        enum kbdp_harm at_once, at_end;
    } cases[] = {
        {"FF FF FF FF", KBDP_HARMLESS, KBDP_HARMLESS},
        {"FF FF FF FF 06", KBDP_HARMLESS, KBDP_HARMLESS},
        {"FF FF FF FF FF", KBDP_HARMLESS, KBDP_JUNK},
        {"02 00", KBDP_HARMLESS, KBDP_BROKEN_FRAME},
        {"02 00 06 00 A3 00 00 01 0B 03 FF FF", KBDP_BROKEN_FRAME, KBDP_HARMLESS},
        {"02 00 04 FF FF 00 00 03 FF", KBDP_HARMLESS, KBDP_HARMLESS}, /* the reply, by its length */
        {"02 00 FF 06 1C 00 00 03 FF", KBDP_HARMLESS,
         KBDP_HARMLESS}, /* the one before, by its number */
        {"02 00 70 04 07 1C 00 00 03 1C 06", KBDP_HARMLESS, KBDP_HARMLESS}, /* and the next 06 */
        {"02 00 04 A2 A3 00 00 00 02 03 06", KBDP_BROKEN_FRAME, KBDP_HARMLESS}, /* an LRC of 06 */
        {"02 00 FF 05 1C 00 00 03 FF", KBDP_HARMLESS, KBDP_BROKEN_FRAME},
    };
    struct kbdp_damage damage = {0};

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct bytes run = hex(cases[i].run);

        assert_int_equal(kbdp_damage_add(&damage, run.at, run.size, &reply), cases[i].at_once);
        assert_int_equal(kbdp_damage_end(&damage), cases[i].at_end);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_is_harmful_once_if_it_could_have_been_a_report),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
