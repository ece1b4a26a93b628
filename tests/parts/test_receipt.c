#include "support/check.h"
#include "till/receipt.h"

TEST(three_seconds_are_counted_anew_whenever_the_glass_may_have_missed_them)
{
    struct kbdp_receipt receipt;

    kbdp_receipt_start(&receipt);
    assert_false(kbdp_receipt_step(&receipt, KBDP_GLASS_IN_DOUBT, false, 9000));
    assert_false(kbdp_receipt_step(&receipt, KBDP_GLASS_RIGHT, false, 10000));
    assert_false(kbdp_receipt_step(&receipt, KBDP_GLASS_FAILING, false, 12000));
    assert_false(kbdp_receipt_step(&receipt, KBDP_GLASS_RIGHT, false, 12500));
    assert_false(kbdp_receipt_guard(&receipt, false, 12500));
    assert_false(kbdp_receipt_step(&receipt, KBDP_GLASS_RIGHT, false, 15499));
    assert_true(kbdp_receipt_step(&receipt, KBDP_GLASS_RIGHT, false, 15500));
}

TEST(it_is_guarded_only_after_a_sign_of_retyping_and_until_a_pause)
{
    static const struct {
        enum kbdp_glass_state first;
        bool torn;
        uint32_t key_at;
        bool guarded;
    } cases[] = {
        {KBDP_GLASS_IN_DOUBT, false, 0, false},   {KBDP_GLASS_FAILING, false, 499, true},
        {KBDP_GLASS_FAILING, false, 500, false},  {KBDP_GLASS_IN_DOUBT, true, 1499, true},
        {KBDP_GLASS_IN_DOUBT, true, 1500, false},
    };
    struct kbdp_receipt receipt;

    for (size_t i = 0; i < COUNT(cases); i++) {
        kbdp_receipt_start(&receipt);
        kbdp_receipt_step(&receipt, cases[i].first, cases[i].torn, 0);
        kbdp_receipt_step(&receipt, KBDP_GLASS_RIGHT, cases[i].torn, 0);
        assert_int_equal(kbdp_receipt_guard(&receipt, cases[i].torn, cases[i].key_at),
                         cases[i].guarded);
        if (!cases[i].guarded)
            continue;
        assert_true(kbdp_receipt_guard(&receipt, true, cases[i].key_at + 1499));
        assert_false(kbdp_receipt_guard(&receipt, true, cases[i].key_at + 2999));
        assert_int_equal(receipt.dismiss_at, cases[i].key_at + 4499);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_seconds_are_counted_anew_whenever_the_glass_may_have_missed_them),
        cmocka_unit_test(it_is_guarded_only_after_a_sign_of_retyping_and_until_a_pause),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
