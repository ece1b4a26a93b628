/* The till as a shop meets it, at 9600 baud on the fake clock. parts/test_sale.c has every state.
 */
#include "support/counter.h"

static void assert_sells_after_cancel(void)
{
    assert_glass("Err Lo5t");
    counter_type("7P");
    assert_no_sale();
    counter_type("C7P");
    assert_log(rig.log, "pay:700");
}

TEST(a_sale_is_shown_handed_over_and_ended_unmistakably)
{
    static const struct {
        const char *keys, *news;
        int outcome;
        const char *shown, *later;
    } cases[] = {
        {"12.5P", "pay:1250", KBDPANEL_PAID, "PAId", "0"},
        {"12.5R", "refund:1250", KBDPANEL_PAID, "rEFUndEd", "0"},
        {"12.5P", "pay:1250", KBDPANEL_FAILED, "FAIL", "FAIL"},
        {"12.5P", "pay:1250", KBDPANEL_CANCELLED, "CAnCEL", "CAnCEL"},
        {"12.5P", "pay:1250", KBDPANEL_RECORDED, "12.50", "0"},
    };

    counter_start(NULL, NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        counter_type(cases[i].keys);
        assert_log(rig.log, cases[i].news);
        assert_true(counter.at_sale.yuan && !strcmp(counter.at_sale.text, "12.50"));
        counter_finish(cases[i].outcome);
        counter_run(2500);
        assert_glass(cases[i].shown);
        counter_run(500);
        assert_glass(cases[i].later);
        assert_int_equal(kbdpanel_till_finish(counter.till, KBDPANEL_PAID), KBDPANEL_ERR_NO_SALE);
    }
}

TEST(what_is_typed_at_a_frozen_program_is_not_sold)
{
    counter_start(NULL, NULL);
    counter_burst("C12.5PC12.5P");
    counter_away(5000);
    counter_run(3000);
    assert_log(rig.log, "lost:stale void:lost void:lost");
    assert_sells_after_cancel();
}

TEST(nor_is_what_is_still_on_its_way_when_it_thaws)
{
    counter_start(NULL, "refresh=0");
    counter_away(5000);
    counter_burst("C5P");
    counter_run(3000);
    assert_log(rig.log, "lost:stale void:lost");
    assert_sells_after_cancel();
}

static uint32_t freeze_ms;

static void freeze_in_sleep(void)
{
    rig.on_wait = NULL;
    counter_burst("5P");
    counter_away(freeze_ms);
}

TEST(a_freeze_inside_the_wait_is_told_from_sleep)
{
    static const struct {
        uint32_t freeze_ms;
        const char *news;
    } cases[] = {{300, "pay:500"}, {2000, "pay:500"}, {2300, "lost:stale void:lost"}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        counter_start(NULL, "refresh=0");
        freeze_ms = cases[i].freeze_ms;
        rig.on_wait = freeze_in_sleep;
        counter_next(-1);
        counter_run(1000);
        assert_log(rig.log, cases[i].news);
    }
}

TEST(a_short_delay_idle_minutes_or_an_absence_without_keys_loses_nothing)
{
    counter_start(NULL, NULL);
    counter_burst("1");
    counter_away(300);
    counter_run(290000);
    counter_type("2");
    counter_away(290000);
    counter_run(200);
    counter_burst(".5P");
    counter_away(300);
    counter_run(300);
    assert_log(rig.log, "pay:1250");
}

TEST(a_freeze_between_pay_and_the_hand_over_drops_the_sale)
{
    counter_start(NULL, NULL);
    counter_burst("5P");
    counter_run(60);
    counter_away(5000);
    counter_run(1000);
    assert_log(rig.log, "dropped:stale");
    assert_sells_after_cancel();
}

TEST(a_total_that_the_glass_did_not_show_is_dropped_for_good)
{
    static const struct {
        const char *fault, *cure, *news;
    } cases[] = {
        {"cut=to-keypad", "cut=none", "dropped:silent"},
        {"status=1", "status=0", "dropped:refused"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        counter_start(NULL, NULL);
        counter_type("500");
        rig_sim(cases[i].fault);
        counter_burst("C88PC88P");
        counter_run(1100);
        assert_non_null(strstr(rig.log.text, cases[i].news));
        assert_glass("500");
        rig_sim(cases[i].cure);
        counter_run(10000);
        assert_no_sale();
        assert_sells_after_cancel();
    }
}

TEST(typing_slowly_at_a_dead_glass_sells_nothing_either)
{
    static const char *const faults[] = {"cut=to-keypad", "status=1"};
    static const char *const models[] = {NULL, "keypad=standard"};

    for (size_t i = 0; i < 4; i++) {
        counter_start(NULL, models[i / 2]);
        counter_type("500");
        rig_sim(faults[i % 2]);
        for (int round = 0; round < 5; round++)
            counter_type("C88P");
        counter_run(1000);
        rig_sim("cut=none&status=0");
        counter_run(10000);
        assert_no_sale();
    }
}

TEST(a_pulled_adapter_drops_the_sale_being_confirmed)
{
    counter_start(NULL, NULL);
    counter_burst("5P");
    counter_run(60);
    rig_sim("unplugged=1");
    counter_run(20);
    rig_sim("unplugged=0");
    counter_run(3000);
    assert_log(rig.log, "dropped:down lost:down offline:down online");
    assert_sells_after_cancel();
}

TEST(one_lost_reply_costs_a_retry_and_not_the_sale)
{
    counter_start(NULL, NULL);
    counter_type("5");
    counter_burst("P");
    rig_sim("cut=from-keypad");
    counter_run(200);
    assert_log(rig.log, "");
    rig_sim("cut=none");
    counter_run(500);
    assert_log(rig.log, "pay:500");
    assert_int_equal(kbdpanel_count(rig.panel, KBDPANEL_COUNT_RETRIES), 1);
}

TEST(a_restarted_keypad_is_lit_before_the_sale)
{
    counter_start(NULL, "refresh=0");
    kbdpanel_sim_restart(rig.sim);
    counter_type("12.5=");
    assert_false(rig_view().on);
    counter_type("P");
    assert_log(rig.log, "pay:1250");
    assert_string_equal(counter.at_sale.text, "12.50");
}

TEST(a_refresh_that_was_sent_before_pay_confirms_nothing)
{
    counter_start(NULL, NULL);
    counter_type("5=");
    for (unsigned seen = rig.full_refreshes; rig.full_refreshes == seen;)
        counter_run(1);
    unsigned before = rig.full_refreshes;
    counter_type("P");
    assert_log(rig.log, "pay:500");
    assert_int_equal(rig.full_refreshes, before + 1);
}

TEST(a_pending_sale_outlasts_keys_time_a_restart_and_a_pulled_cable)
{
    counter_start(NULL, NULL);
    counter_type("12.5P12.5PC");
    assert_log(rig.log, "pay:1250 void:not-taken cancel");
    kbdpanel_sim_restart(rig.sim);
    rig_sim("unplugged=1");
    counter_run(3600000);
    rig_sim("unplugged=0");
    counter_run(3000);
    counter_type("12.5P");
    assert_log(rig.log, "lost:down offline:down online void:not-taken");
    assert_glass("12.50");
    assert_int_equal(kbdpanel_till_offer(counter.till, 100), KBDPANEL_ERR_SALE_PENDING);
    counter_finish(KBDPANEL_PAID);
    counter_type("3P");
    assert_log(rig.log, "pay:300");
}

TEST(keys_during_a_blocking_charge_give_no_sale_and_no_part_of_one)
{
    static const struct {
        uint32_t charge_ms;
        const char *during, *end, *news;
    } cases[] = {
        {60000, "", "PAId", "pay:700"}, /* but for the release of Pay */
        {60000, "12.5P", "LA5t PAId", "void:not-taken pay:700"},
        {60000, "C1", "LA5t PAId", "void:lost void:not-taken"},
        {1000, "12.5P", "LA5t PAId", "void:not-taken pay:700"},
        {1000, "LC", "PAId", "replay pay:700"},
        {1000, "12.5P1", "LA5t PAId", "void:not-taken void:lost void:not-taken"},
        {90, "1", "LA5t PAId", "void:lost void:not-taken"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        counter_start(NULL, NULL);
        counter_sell("12.5");
        assert_log(rig.log, "pay:1250");
        counter_burst(cases[i].during);
        counter_away(cases[i].charge_ms);
        counter_finish(KBDPANEL_PAID);
        assert_glass(cases[i].end);
        counter_type("7P");
        assert_log(rig.log, cases[i].news);
    }
}

TEST(keys_that_are_still_on_their_way_at_the_finish_sell_nothing)
{
    counter_start(NULL, NULL);
    counter_type("5P");
    counter_run(500);
    counter_burst("5P");
    counter_finish(KBDPANEL_PAID);
    assert_log(rig.log, "pay:500 void:lost void:not-taken");
    assert_glass("LA5t PAId");
}

TEST(the_end_is_not_wiped_out_by_a_cashier_who_is_typing_it_again)
{
    static const struct {
        const char *fault, *cure;
        uint32_t lasts_ms;
    } faults[] = {{"status=1", "status=0", 5000},
                  {"unplugged=1", "unplugged=0", 5000},
                  {"mute=1", "mute=0", 1000}};

    for (size_t i = 0; i < COUNT(faults); i++) {
        counter_start(NULL, NULL);
        counter_type("125P");
        assert_log(rig.log, "pay:12500");
        rig_sim(faults[i].fault);
        assert_ok(kbdpanel_till_finish(counter.till, KBDPANEL_PAID));
        counter_type("C1");
        counter_run(faults[i].lasts_ms);
        rig_sim(faults[i].cure);
        counter_await("LA5t PAId");
        counter_type("25+0000000000000000P");
        counter_run(10000);
        counter_await("LA5t PAId");
        assert_no_sale();
        counter_type("C7P");
        assert_log(rig.log, "pay:700");
    }
}

TEST(a_burst_is_sold_in_turn_if_each_sale_is_only_recorded)
{
    counter_start(NULL, NULL);
    counter_burst("1P2P3R");
    for (int sale = 1; sale <= 3; sale++) {
        assert_true(counter_next(1000));
        assert_int_equal(counter.at_sale.text[0], '0' + sale);
        assert_ok(kbdpanel_till_finish(counter.till, KBDPANEL_RECORDED));
    }
    assert_log(rig.log, "pay:100 pay:200 refund:300");
}

TEST(the_rest_of_a_burst_meets_the_lock_of_a_real_charge)
{
    counter_start(NULL, NULL);
    counter_burst("5P5P");
    assert_int_equal(counter_next(1000), KBDPANEL_TILL_PAY);
    counter_finish(KBDPANEL_PAID);
    assert_log(rig.log, "pay:500 void:not-taken");
}

TEST(an_offer_is_accepted_only_by_a_key_pressed_after_it_shows)
{
    counter_start(NULL, NULL);
    counter_type("5");
    counter_burst("P");
    assert_ok(kbdpanel_till_offer(counter.till, 9900));
    counter_run(300);
    assert_log(rig.log, "lost:stale void:not-taken");
    assert_glass("99.00");
    counter_run(1000);
    counter_type("P");
    assert_log(rig.log, "pay:9900");
    counter_finish(KBDPANEL_PAID);

    assert_ok(kbdpanel_till_offer(counter.till, 100));
    assert_ok(kbdpanel_till_withdraw(counter.till));
    assert_int_equal(kbdpanel_till_withdraw(counter.till), KBDPANEL_ERR_NO_OFFER);
    counter_run(300);
    counter_type("P");
    assert_log(rig.log, "");
    assert_glass("0");
}

TEST(the_limit_holds_for_typing_and_offers)
{
    counter_start(NULL, NULL);
    counter_type("5");
    assert_int_equal(kbdpanel_till_set_limit(counter.till, -1), KBDPANEL_ERR_RANGE);
    assert_ok(kbdpanel_till_set_limit(counter.till, 5000));
    assert_int_equal(kbdpanel_till_offer(counter.till, 5001), KBDPANEL_ERR_OVER_LIMIT);
    assert_int_equal(kbdpanel_till_offer(counter.till, 0), KBDPANEL_ERR_NOT_POSITIVE);
    assert_int_equal(kbdpanel_till_offer(counter.till, INT64_MAX), KBDPANEL_ERR_NO_FIT);
    counter_type("1P<<0P");
    assert_log(rig.log, "void:limit pay:5000");
}

TEST(a_program_that_only_charges_is_not_stuck_by_a_refund)
{
    counter_start(NULL, NULL);
    assert_ok(kbdpanel_till_allow_refunds(counter.till, 0));
    counter_type("5R");
    counter_run(5000);
    assert_glass("FAIL");
    counter_type("3P");
    assert_log(rig.log, "dropped:no-refunds pay:300");
}

TEST(bars_and_icons_stay_through_a_sale)
{
    counter_start(NULL, NULL);
    assert_ok(kbdpanel_till_set_signal(counter.till, 3));
    assert_ok(kbdpanel_till_set_icon(counter.till, KBDPANEL_ICON_W, 1));
    assert_int_equal(kbdpanel_till_set_signal(counter.till, 5), KBDPANEL_ERR_RANGE);
    assert_int_equal(kbdpanel_till_set_icon(counter.till, KBDPANEL_ICON_TICK, 1),
                     KBDPANEL_ERR_ARGUMENT);
    counter_type("5P");
    assert_true(counter.at_sale.signal == 3 && counter.at_sale.w && !counter.at_sale.g);
    assert_int_equal(kbdpanel_till_finish(counter.till, 0), KBDPANEL_ERR_ARGUMENT);
    counter_finish(KBDPANEL_FAILED);
    assert_true(rig_view().signal == 3 && rig_view().w);
}

TEST(keys_from_before_the_till_or_the_keypads_return_do_not_count)
{
    counter_start(NULL, "keypad=standard");
    rig_sim("mute=1");
    counter_run(5000);
    assert_log(rig.log, "lost:down offline:silent");
    rig_sim("mute=0");
    counter_burst("5P");
    counter_run(3000);
    assert_log(rig.log, "online void:lost lost:stale");

    rig_start("baud=9600", NULL);
    counter_burst("5P");
    assert_ok(
        kbdpanel_till_init(&counter.till, counter.storage, sizeof(counter.storage), rig.panel));
    counter_run(1000);
    assert_no_sale();
}

TEST(closing_blanks_all_but_the_end_of_a_sale_and_gives_the_panel_back)
{
    static const struct {
        const char *keys;
        bool finished;
        const char *left;
    } cases[] = {{"5", false, ""}, {"5P", false, ""}, {"5P", true, "PAId"}};
    struct kbdpanel_display other = picture("1");
    struct kbdpanel_till *second;

    for (size_t i = 0; i < COUNT(cases); i++) {
        counter_start(NULL, NULL);
        assert_true(kbdpanel_till_get_panel(counter.till) == rig.panel);
        assert_int_equal(kbdpanel_show(rig.panel, &other), KBDPANEL_ERR_BUSY);
        assert_int_equal(kbdpanel_poll(rig.panel, 0), KBDPANEL_ERR_BUSY);
        assert_int_equal(kbdpanel_submit(rig.panel, KBDPANEL_CMD_ECHO, NULL, 0, 0),
                         KBDPANEL_ERR_BUSY);
        assert_int_equal(
            kbdpanel_till_init(&second, counter.storage, sizeof(counter.storage), rig.panel),
            KBDPANEL_ERR_BUSY);
        assert_int_equal(kbdpanel_till_init(&second, counter.storage, 100, rig.panel),
                         KBDPANEL_ERR_NO_MEMORY);
        counter_type(cases[i].keys);
        if (cases[i].finished)
            counter_finish(KBDPANEL_PAID);
        kbdpanel_till_close(counter.till);
        assert_ok(kbdpanel_flush(rig.panel));
        assert_glass(cases[i].left);
        assert_ok(kbdpanel_show(rig.panel, &other));
    }
}

TEST(an_event_loop_makes_a_sale_without_spinning)
{
    int turns = 0;

    counter_start(NULL, NULL);
    rig_sim("baud=0");
    counter_burst("L5P12");
    rig_sim("cut=from-keypad");
    for (uint32_t start = rig_now(); rig_now() - start < 5000; turns++) {
        if (rig_now() - start > 100)
            rig_sim("cut=none");
        if (counter_next(0) == KBDPANEL_TILL_PAY)
            assert_ok(kbdpanel_till_finish(counter.till, KBDPANEL_RECORDED));
        int timeout_ms = kbdpanel_timeout(rig.panel);
        if (timeout_ms && kbdpanel_sim_advance(rig.sim, 0))
            counter_away((uint32_t)timeout_ms);
        assert_true(turns < 60);
    }
    assert_log(rig.log, "replay pay:500");
    assert_glass("12");
}

TEST(a_polling_program_gets_keys_that_waited_unless_it_opts_out)
{
    static const char *const settings[] = {NULL, "stale=2000"};
    static const char *const events[] = {"-1 +5 -5 +pay -pay", "-1 lost"};

    for (size_t i = 0; i < COUNT(settings); i++) {
        rig_start_online("baud=9600", settings[i]);
        assert_ok(kbdpanel_sim_set_key(rig.sim, KBDPANEL_KEY_1, true));
        rig_run(5000);
        assert_log(rig.log, "+1");
        assert_ok(kbdpanel_sim_set_key(rig.sim, KBDPANEL_KEY_1, false));
        counter_burst("5P");
        counter_away(2100);
        rig_run(500);
        assert_log(rig.log, events[i]);
        counter_burst("7");
        rig_run(500);
        assert_log(rig.log, "+7 -7");
    }
}

static void charge_in_callback(void *log, struct kbdpanel *panel,
                               const struct kbdpanel_event *event)
{
    log_event(log, panel, event);
    if (event->type == KBDPANEL_EVENT_KEY_DOWN)
        counter_away(3000);
}

TEST(keys_go_stale_behind_a_slow_callback_too)
{
    rig_start_online(NULL, "stale=2000");
    kbdpanel_on_event(rig.panel, charge_in_callback, &rig.log);
    counter_burst("P5P");
    rig_run(100);
    assert_log(rig.log, "+pay -pay lost");
    assert_int_equal(rig.log.last.error, KBDPANEL_ERR_STALE);
}

TEST(a_half_duplex_line_sells_like_any_other)
{
    static const uint8_t key_shaped[] = {0x00, 0x00, 0x01, 0x0B};

    counter_start("half-duplex=1&keypad=jk165", NULL);
    assert_ok(kbdpanel_echo(rig.panel, key_shaped, sizeof(key_shaped)));
    counter_type("12.5P");
    counter_finish(KBDPANEL_PAID);
    assert_log(rig.log, "pay:1250");
    assert_glass("PAId");
    assert_int_equal(kbdpanel_count(rig.panel, KBDPANEL_COUNT_BYTES_SKIPPED), 0);
    assert_int_equal(kbdpanel_count(rig.panel, KBDPANEL_COUNT_RETRIES), 0);
}

TEST(with_refresh_0_a_cut_inside_an_amount_is_noticed)
{
    counter_start(NULL, "refresh=0");
    counter_type("1");
    rig_sim("mute=1");
    counter_type("2");
    counter_run(20000);
    rig_sim("mute=0");
    counter_run(3000);
    counter_type("3P");
    assert_no_sale();
    assert_sells_after_cancel();
}

TEST(with_refresh_0_a_restarted_keypad_is_lit_and_only_an_idle_till_is_silent)
{
    counter_start(NULL, "refresh=0");
    counter_type("5P");
    kbdpanel_sim_restart(rig.sim);
    counter_run(350);
    assert_glass("5.00");
    counter_finish(KBDPANEL_UNKNOWN);
    counter_run(10000);
    kbdpanel_sim_restart(rig.sim);
    counter_run(2100);
    assert_glass("Un5UrE");
    counter_type("C");
    unsigned sent = rig.sent;
    counter_run(60000);
    assert_ok(kbdpanel_till_pause(counter.till, NULL));
    counter_run(60000);
    assert_int_equal(rig.sent, sent + 1);
}

static void refuse_private_events(void *log, struct kbdpanel *panel,
                                  const struct kbdpanel_event *event)
{
    assert_in_range(event->type, KBDPANEL_EVENT_KEY_DOWN, KBDPANEL_EVENT_REPLY);
    log_event(log, panel, event);
}

TEST(a_callback_gets_no_private_event_after_a_till_has_closed)
{
    counter_start(NULL, NULL);
    rig_sim("mute=1");
    assert_int_equal(kbdpanel_echo(rig.panel, NULL, 0), KBDPANEL_ERR_TIMEOUT);
    kbdpanel_till_close(counter.till);
    kbdpanel_on_event(rig.panel, refuse_private_events, &rig.log);
    rig_run(10);
    assert_log(rig.log, "lost offline");
}

TEST(a_total_that_the_programs_script_wiped_is_shown_again_before_it_sells)
{
    struct bytes wipe = hex("290DC0 000000000000000000000000 270101");

    counter_start(NULL, NULL);
    counter_burst("5P");
    while (kbdpanel_till_get_state(counter.till) != KBDPANEL_STATE_CONFIRMING)
        counter_next(1);
    assert_ok(kbdpanel_flush(rig.panel));
    assert_ok(kbdpanel_run_script(rig.panel, wipe.at, wipe.size, 0, NULL));
    assert_glass("");
    counter_run(500);
    assert_log(rig.log, "pay:500");
    assert_string_equal(counter.at_sale.text, "5.00");
}

TEST(keys_that_a_panel_had_read_before_the_till_existed_are_not_sold)
{
    rig_start_online("baud=9600", "keypad=standard");
    counter_burst("5P");
    counter_away(100);
    assert_ok(kbdpanel_echo(rig.panel, NULL, 0));
    assert_ok(
        kbdpanel_till_init(&counter.till, counter.storage, sizeof(counter.storage), rig.panel));
    counter_run(1000);
    assert_no_sale();
    assert_sells_after_cancel();
}

TEST(nor_are_keys_that_it_had_not_read_yet)
{
    rig_start_online("baud=9600", "keypad=standard");
    counter_burst("5P");
    assert_ok(
        kbdpanel_till_init(&counter.till, counter.storage, sizeof(counter.storage), rig.panel));
    counter_run(1000);
    assert_no_sale();
    assert_sells_after_cancel();
}

TEST(a_till_ends_the_panels_effects_and_draws_its_whole_picture)
{
    struct kbdpanel_display message = picture("HELLO");

    for (int with_message = 0; with_message <= 1; with_message++) {
        rig_start_online("baud=9600", "keypad=standard");
        rig_show("0");
        if (with_message)
            assert_ok(kbdpanel_show_message(rig.panel, &message, 60000));
        assert_ok(kbdpanel_flush(rig.panel));
        kbdpanel_sim_restart(rig.sim);
        assert_ok(
            kbdpanel_till_init(&counter.till, counter.storage, sizeof(counter.storage), rig.panel));
        counter_run(200);
        assert_glass("0");
    }
}

static void start_till_in_callback(void *result, struct kbdpanel *panel,
                                   const struct kbdpanel_event *event)
{
    (void)event;
    *(int *)result =
        kbdpanel_till_init(&counter.till, counter.storage, sizeof(counter.storage), panel);
}

TEST(a_till_cannot_start_on_a_panel_that_is_being_polled)
{
    int result = 0;

    rig_start_online(NULL, NULL);
    kbdpanel_on_event(rig.panel, start_till_in_callback, &result);
    assert_ok(kbdpanel_sim_set_key(rig.sim, KBDPANEL_KEY_1, true));
    rig_run(100);
    assert_int_equal(result, KBDPANEL_ERR_BUSY);
}

TEST(keys_behind_a_dropped_total_do_not_sell)
{
    counter_start(NULL, NULL);
    counter_burst("5P");
    counter_key('7', false);
    counter_burst("C6P");
    counter_run(1000);
    assert_non_null(strstr(rig.log.text, "dropped:damaged"));
    assert_no_sale();
}

TEST(keys_do_not_run_on_past_a_recorded_sale_that_is_marked)
{
    counter_start(NULL, NULL);
    counter_type("5P6P");
    counter_burst("7");
    counter_finish(KBDPANEL_RECORDED);
    assert_glass("LA5t 5ALE");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_sale_is_shown_handed_over_and_ended_unmistakably),
        RIG_TEST(what_is_typed_at_a_frozen_program_is_not_sold),
        RIG_TEST(nor_is_what_is_still_on_its_way_when_it_thaws),
        RIG_TEST(a_freeze_inside_the_wait_is_told_from_sleep),
        RIG_TEST(a_short_delay_idle_minutes_or_an_absence_without_keys_loses_nothing),
        RIG_TEST(a_freeze_between_pay_and_the_hand_over_drops_the_sale),
        RIG_TEST(a_total_that_the_glass_did_not_show_is_dropped_for_good),
        RIG_TEST(typing_slowly_at_a_dead_glass_sells_nothing_either),
        RIG_TEST(a_pulled_adapter_drops_the_sale_being_confirmed),
        RIG_TEST(one_lost_reply_costs_a_retry_and_not_the_sale),
        RIG_TEST(a_restarted_keypad_is_lit_before_the_sale),
        RIG_TEST(a_refresh_that_was_sent_before_pay_confirms_nothing),
        RIG_TEST(a_pending_sale_outlasts_keys_time_a_restart_and_a_pulled_cable),
        RIG_TEST(keys_during_a_blocking_charge_give_no_sale_and_no_part_of_one),
        RIG_TEST(keys_that_are_still_on_their_way_at_the_finish_sell_nothing),
        RIG_TEST(the_end_is_not_wiped_out_by_a_cashier_who_is_typing_it_again),
        RIG_TEST(a_burst_is_sold_in_turn_if_each_sale_is_only_recorded),
        RIG_TEST(the_rest_of_a_burst_meets_the_lock_of_a_real_charge),
        RIG_TEST(an_offer_is_accepted_only_by_a_key_pressed_after_it_shows),
        RIG_TEST(the_limit_holds_for_typing_and_offers),
        RIG_TEST(a_program_that_only_charges_is_not_stuck_by_a_refund),
        RIG_TEST(bars_and_icons_stay_through_a_sale),
        RIG_TEST(keys_from_before_the_till_or_the_keypads_return_do_not_count),
        RIG_TEST(closing_blanks_all_but_the_end_of_a_sale_and_gives_the_panel_back),
        RIG_TEST(an_event_loop_makes_a_sale_without_spinning),
        RIG_TEST(a_polling_program_gets_keys_that_waited_unless_it_opts_out),
        RIG_TEST(keys_go_stale_behind_a_slow_callback_too),
        RIG_TEST(a_half_duplex_line_sells_like_any_other),
        RIG_TEST(with_refresh_0_a_cut_inside_an_amount_is_noticed),
        RIG_TEST(with_refresh_0_a_restarted_keypad_is_lit_and_only_an_idle_till_is_silent),
        RIG_TEST(a_callback_gets_no_private_event_after_a_till_has_closed),
        RIG_TEST(a_total_that_the_programs_script_wiped_is_shown_again_before_it_sells),
        RIG_TEST(keys_that_a_panel_had_read_before_the_till_existed_are_not_sold),
        RIG_TEST(nor_are_keys_that_it_had_not_read_yet),
        RIG_TEST(a_till_ends_the_panels_effects_and_draws_its_whole_picture),
        RIG_TEST(a_till_cannot_start_on_a_panel_that_is_being_polled),
        RIG_TEST(keys_behind_a_dropped_total_do_not_sell),
        RIG_TEST(keys_do_not_run_on_past_a_recorded_sale_that_is_marked),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
