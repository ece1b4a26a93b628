#include "panel/upkeep.h"
#include "support/check.h"

enum {
    FULL = 47, /* bytes of data */
    ONE_CELL = 18,
    RETRIES = 2
};

static const struct kbdp_upkeep_settings settings = {.refresh = 2000};
static struct kbdp_upkeep upkeep;
static struct kbdp_call call;

static void start(const struct kbdp_keypad *keypad)
{
    memset(&upkeep, 0, sizeof(upkeep));
    kbdp_upkeep_init(&upkeep, &settings);
    kbdp_upkeep_set_keypad(&upkeep, keypad);
}

static void want(uint8_t last_cell)
{
    kbdp_upkeep_want(&upkeep, &(struct kbdp_image){.ram[10] = last_cell});
}

static int plan(uint64_t now)
{
    return kbdp_upkeep_plan(&upkeep, now, false, &call) ? call.size : -1;
}

static enum kbdp_upkeep_outcome end(int result)
{
    call.result = result;
    return kbdp_upkeep_done(&upkeep, &call, RETRIES);
}

TEST(only_changes_go_out_between_refreshes)
{
    start(kbdp_keypads);
    assert_int_equal(kbdp_upkeep_deadline(&upkeep), 2000);
    want(1);
    assert_int_equal(plan(0), FULL);
    assert_int_equal(end(0), KBDP_UPKEEP_WORKED);
    assert_int_equal(plan(1), -1);
    want(2);
    assert_int_equal(plan(2), ONE_CELL);
    end(0);
    assert_int_equal(plan(1999), -1);
    assert_int_equal(plan(2000), FULL);
}

TEST(insisting_needs_a_full_refresh_that_is_planned_afterwards)
{
    start(kbdp_keypads);
    want(1);
    plan(0);
    uint32_t serial = kbdp_upkeep_force_refresh(&upkeep);
    end(0);
    assert_false(kbdp_upkeep_has_confirmed(&upkeep, serial));
    assert_int_equal(plan(1), FULL);
    end(0);
    assert_true(kbdp_upkeep_has_confirmed(&upkeep, serial));
}

TEST(refusals_are_retried_in_full_and_told_once)
{
    static const enum kbdp_upkeep_outcome outcomes[] = {
        KBDP_UPKEEP_WILL_RETRY, KBDP_UPKEEP_WILL_RETRY, KBDP_UPKEEP_REFUSED, KBDP_UPKEEP_GAVE_UP};

    start(kbdp_keypads);
    want(1);
    for (size_t i = 0; i < COUNT(outcomes); i++) {
        assert_int_equal(plan(0), FULL);
        assert_int_equal(end(KBDPANEL_ERR_STATUS), outcomes[i]);
    }
    kbdp_upkeep_pause(&upkeep, 50);
    assert_int_equal(plan(49), -1);
}

TEST(with_no_model_it_asks_for_the_version_and_sends_no_picture)
{
    start(NULL);
    want(1);
    for (int i = 0; i <= RETRIES; i++) {
        assert_true(plan(0) == 0 && call.command == KBDPANEL_CMD_VERSION);
        assert_int_equal(end(KBDPANEL_ERR_STATUS),
                         i < RETRIES ? KBDP_UPKEEP_WILL_RETRY : KBDP_UPKEEP_ANSWERED);
    }
    assert_true(kbdp_upkeep_is_behind(&upkeep));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_changes_go_out_between_refreshes),
        cmocka_unit_test(insisting_needs_a_full_refresh_that_is_planned_afterwards),
        cmocka_unit_test(refusals_are_retried_in_full_and_told_once),
        cmocka_unit_test(with_no_model_it_asks_for_the_version_and_sends_no_picture),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
