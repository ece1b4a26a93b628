/* Each state of a sale against each kind of event. */
#include "support/log.h"
#include "support/typing.h"
#include "till/view.h"
#include "wire/wire.h"

static struct kbdp_sale sale;
static uint64_t now;

/* The glass: Y confirms, N does not. The program: F finishes as paid and U as unknown, O offers
 * 7.00, W withdraws, H holds 9.00, Z pauses, G resumes, K clears. */
static int call(char what)
{
    if (what == 'Y')
        kbdp_sale_hand_over(&sale);
    if (what == 'N')
        kbdp_sale_drop(&sale, KBDPANEL_ERR_TIMEOUT);
    if (what == 'F' || what == 'U')
        kbdp_sale_finish(&sale, what == 'F' ? KBDPANEL_PAID : KBDPANEL_UNKNOWN);
    if (what == 'Z')
        kbdp_sale_pause(&sale);
    if (what == 'O')
        return kbdp_sale_offer(&sale, 700);
    if (what == 'W')
        return kbdp_sale_withdraw(&sale);
    if (what == 'H')
        return kbdp_sale_hold(&sale, KBDPANEL_TILL_PAY, 900);
    if (what == 'G')
        return kbdp_sale_resume(&sale);
    return what == 'K' ? kbdp_sale_clear(&sale) : 0;
}

/*
 * A key is its letter, as in support/typing.h; a, p and x are a digit, Pay and Cancel at a glass
 * that is not live. Then: u a release, ? an unnamed key, ! another model's, d damage, s a silence,
 * c a cut cable, f a failing glass, o online. With t a second passes, and with T three.
 */
static int happen(char what)
{
    static const struct {
        char what;
        struct kbdpanel_event event;
    } others[] = {
        {'a', {KBDPANEL_EVENT_KEY_DOWN, KBDPANEL_KEY_1, .error = KBDPANEL_ERR_STALE}},
        {'p', {KBDPANEL_EVENT_KEY_DOWN, KBDPANEL_KEY_PAY, .error = KBDPANEL_ERR_STALE}},
        {'x', {KBDPANEL_EVENT_KEY_DOWN, KBDPANEL_KEY_CANCEL, .error = KBDPANEL_ERR_STALE}},
        {'u', {.type = KBDPANEL_EVENT_KEY_UP, .key = KBDPANEL_KEY_PAY}},
        {'?', {KBDPANEL_EVENT_KEY_DOWN, KBDPANEL_KEY_UNKNOWN, .code = 40}},
        {'!',
         {KBDPANEL_EVENT_KEY_DOWN, KBDPANEL_KEY_UNKNOWN, .code = 31,
          .error = KBDPANEL_ERR_WRONG_KEYPAD}},
        {'d', {KBDPANEL_EVENT_INPUT_LOST, .error = KBDPANEL_ERR_DAMAGED}},
        {'s', {.type = KBDP_EVENT_SILENCE}},
        {'c', {KBDPANEL_EVENT_INPUT_LOST, .error = KBDPANEL_ERR_DISCONNECTED}},
        {'c', {KBDPANEL_EVENT_OFFLINE, .error = KBDPANEL_ERR_TIMEOUT}},
        {'f', {KBDPANEL_EVENT_SHOW_FAILED, .error = KBDPANEL_ERR_STATUS}},
        {'o', {.type = KBDPANEL_EVENT_ONLINE}},
    };
    struct kbdpanel_event press = {.type = KBDPANEL_EVENT_KEY_DOWN, .key = key_of_letter(what)};

    if (press.key != KBDPANEL_KEY_UNKNOWN)
        kbdp_sale_take(&sale, &press);
    for (size_t i = 0; i < COUNT(others); i++)
        if (others[i].what == what)
            kbdp_sale_take(&sale, &others[i].event);
    int result = call(what);
    now += what == 't' ? 1000U : 3000U * (what == 'T');
    kbdp_sale_tick(&sale, now, true);
    return result;
}

static const char *play(const char *events)
{
    static struct log log;
    int64_t value;
    int news;

    for (; *events; events++)
        assert_ok(happen(*events));
    log.text[0] = '\0';
    while ((news = kbdp_news_next(&sale.news, &value)))
        log_news(&log, news, value);
    return log.text;
}

static const char *glass(int cells)
{
    static struct kbdp_view view = {.pause = "PAUSE"};
    struct kbdpanel_display drawn;

    kbdp_view_draw(&view, &sale, cells, &drawn);
    return view.text;
}

struct step {
    const char *events; /* alternatives */
    enum kbdpanel_till_state state;
    const char *glass, *news;
    int result;
    bool begun; /* outside typing, an amount is under way that the till has not taken */
};

static void check_step(const char *before, char what, const struct step *step)
{
    sale = (struct kbdp_sale){.allows_refunds = true};
    play(before);
    int result = happen(what);
    const char *news = play("");
    bool begun = sale.state != KBDPANEL_STATE_TYPING && !kbdpanel_entry_is_empty(&sale.entry);

    if (result != step->result || sale.state != step->state || begun != step->begun ||
        strcmp(news, step->news) != 0 || strcmp(glass(10), step->glass) != 0)
        fail_msg("%s then %c: state %d, glass '%s', news '%s', result %d, begun %d", before, what,
                 sale.state, glass(10), news, result, begun);
}

static void check(const char *before, const struct step *steps)
{
    for (; steps->events; steps++)
        for (const char *what = steps->events; *what; what++)
            check_step(before, *what, steps);
}

#define AFTER(before, ...) check(before, (const struct step[]){__VA_ARGS__, {0}})
#define STEP(events_, state_, glass_, ...)                                                         \
    {                                                                                              \
        events_, KBDPANEL_STATE_##state_, .glass = glass_, .news = __VA_ARGS__                     \
    }
#define VOID "Err LoSt"
#define MARKED "LASt PAId"

/* clang-format off */
TEST(typing)
{
    AFTER("5",
          STEP("1", TYPING, "51", ""),
          STEP(".", TYPING, "5.", ""),
          STEP("+-=", TYPING, "5.00", ""),
          STEP("*/uT", TYPING, "5", ""),
          STEP("<CK", TYPING, "0", ""),
          STEP("PR", CONFIRMING, "5.00", ""),
          STEP("L", TYPING, "5", "replay"),
          STEP("S", TYPING, "5", "settings"),
          STEP("?", TYPING, "5", "key:40"),
          STEP("!", TYPING, VOID, "key:31 void:model"),
          STEP("ap", TYPING, VOID, "lost:stale void:lost"),
          STEP("x", TYPING, "0", "lost:stale"),
          STEP("d", TYPING, VOID, "lost:damaged void:lost"),
          STEP("s", TYPING, VOID, "void:lost"),
          STEP("c", TYPING, VOID, "lost:down void:lost offline:silent"),
          STEP("f", TYPING, VOID, "show-failed:refused void:lost"),
          STEP("o", TYPING, "5", "online"),
          STEP("O", OFFERED, "7.00", "", .begun = true),
          STEP("H", PENDING, "9.00", "", .begun = true),
          STEP("Z", PAUSED, "PAUSE", "", .begun = true),
          STEP("W", TYPING, "5", "", .result = KBDPANEL_ERR_NO_OFFER),
          STEP("G", TYPING, "5", "", .result = KBDPANEL_ERR_NOT_PAUSED));
}

TEST(offered)
{
    AFTER("O",
          STEP("1.+-*/", OFFERED, "7.00", "", .begun = true),
          STEP("<=uTOZKs", OFFERED, "7.00", ""),
          STEP("C", TYPING, "0", "cancel"),
          STEP("PR", CONFIRMING, "7.00", ""),
          STEP("L", OFFERED, "7.00", "replay"),
          STEP("S", OFFERED, "7.00", "settings"),
          STEP("?", OFFERED, "7.00", "key:40"),
          STEP("!", OFFERED, "7.00", "key:31", .begun = true),
          STEP("d", OFFERED, "7.00", "lost:damaged", .begun = true),
          STEP("a", OFFERED, "7.00", "lost:stale", .begun = true),
          STEP("px", OFFERED, "7.00", "lost:stale"),
          STEP("c", OFFERED, "7.00", "lost:down offline:silent"),
          STEP("f", OFFERED, "7.00", "show-failed:refused"),
          STEP("H", PENDING, "9.00", ""),
          STEP("W", TYPING, "0", ""),
          STEP("N", TYPING, VOID, "dropped:silent"));
    AFTER("O12", STEP("P", CONFIRMING, "7.00", ""), STEP("W", TYPING, VOID, "void:lost"));
    AFTER("1O2", STEP("P", OFFERED, "7.00", "void:not-taken"));
    AFTER("1dPO", STEP("P", CONFIRMING, "7.00", ""));
    AFTER("5PNO", STEP("P", CONFIRMING, "7.00", ""));
    AFTER("1dPH", STEP("F", FINISHED, MARKED, ""));
    AFTER("s1PtKtH", STEP("F", FINISHED, MARKED, ""));
    AFTER("OstCH", STEP("F", FINISHED, "PAId", ""));
    AFTER("1O2P", STEP("P", CONFIRMING, "7.00", ""));
}

/* Events wait their turn here, as test_till.c shows. */
TEST(confirming)
{
    AFTER("5P",
          STEP("Y", PENDING, "5.00", ""),
          STEP("N", TYPING, VOID, "dropped:silent"),
          STEP("T", CONFIRMING, "5.00", ""),
          STEP("H", PENDING, "9.00", "void:not-taken"),
          STEP("Z", PAUSED, "PAUSE", "void:not-taken"),
          STEP("OWK", CONFIRMING, "5.00", "", .result = KBDPANEL_ERR_SALE_PENDING));
    AFTER("OP", STEP("Z", CONFIRMING, "7.00", ""));
}

TEST(pending)
{
    AFTER("5PY",
          STEP("1.+-*/a", PENDING, "5.00", "", .begun = true),
          STEP("<=PRpuTZs", PENDING, "5.00", ""),
          STEP("Cx", PENDING, "5.00", "cancel"),
          STEP("L", PENDING, "5.00", "replay"),
          STEP("S", PENDING, "5.00", "settings"),
          STEP("?", PENDING, "5.00", "key:40"),
          STEP("!", PENDING, "5.00", "key:31", .begun = true),
          STEP("d", PENDING, "5.00", "lost:damaged", .begun = true),
          STEP("c", PENDING, "5.00", "lost:down offline:silent"),
          STEP("f", PENDING, "5.00", "show-failed:refused"),
          STEP("OWHK", PENDING, "5.00", "", .result = KBDPANEL_ERR_SALE_PENDING),
          STEP("F", FINISHED, "PAId", ""),
          STEP("U", FINISHED, "UnSUrE", ""));
}

TEST(finished)
{
    AFTER("5PYF",
          STEP("1", TYPING, "1", ""),
          STEP(".", TYPING, "0.", ""),
          STEP("+-", TYPING, "0.00", ""),
          STEP("*/<C=TK", TYPING, "0", ""),
          STEP("utpxZ", FINISHED, "PAId", ""),
          STEP("PRs", FINISHED, MARKED, ""),
          STEP("L", TYPING, "0", "replay"),
          STEP("S", TYPING, "0", "settings"),
          STEP("?", TYPING, "0", "key:40"),
          STEP("!", FINISHED, MARKED, "key:31 void:model", .begun = true),
          STEP("a", FINISHED, MARKED, "void:lost", .begun = true),
          STEP("d", FINISHED, MARKED, "lost:damaged void:lost", .begun = true),
          STEP("c", FINISHED, MARKED, "lost:down offline:silent"),
          STEP("f", FINISHED, "PAId", "show-failed:refused"),
          STEP("O", OFFERED, "7.00", ""),
          STEP("H", PENDING, "9.00", ""),
          STEP("W", FINISHED, "PAId", "", .result = KBDPANEL_ERR_NO_OFFER));
}

TEST(paused)
{
    AFTER("Z",
          STEP("1", PAUSED, "PAUSE", "menu:1", .begun = true),
          STEP("P", PAUSED, "PAUSE", "menu:21"),
          STEP("?", PAUSED, "PAUSE", "key:40"),
          STEP("ZKT", PAUSED, "PAUSE", ""),
          STEP("O", OFFERED, "7.00", ""),
          STEP("H", PENDING, "9.00", ""),
          STEP("G", TYPING, "0", ""));
    AFTER("Z1", STEP("G", TYPING, VOID, "void:lost"));
    AFTER("Z1C", STEP("G", TYPING, "0", ""));
    AFTER("ZO", STEP("W", PAUSED, "PAUSE", ""), STEP("P", CONFIRMING, "7.00", ""));
    AFTER("ZHF", STEP("t", FINISHED, "PAId", ""), STEP("TK", PAUSED, "PAUSE", ""));
}

TEST(what_was_typed_under_the_lock_decides_the_end)
{
    AFTER("5PYPLC", STEP("F", FINISHED, "PAId", ""));
    AFTER("5PY1C", STEP("F", FINISHED, "PAId", ""));
    AFTER("5PY1", STEP("P", PENDING, "5.00", "void:not-taken"),
          STEP("F", FINISHED, MARKED, "void:lost", .begun = true));
    AFTER("5PY1PC", STEP("F", FINISHED, MARKED, ""));
    AFTER("5PY5P", STEP("F", FINISHED, MARKED, ""));
    AFTER("5PY5PC", STEP("F", FINISHED, "PAId", ""));
    AFTER("5PY5<1PC", STEP("F", FINISHED, MARKED, ""));
    AFTER("5PY1dC", STEP("F", FINISHED, MARKED, ""));
    AFTER("5PY1Ft", STEP("2", FINISHED, MARKED, "", .begun = true));
    AFTER("5PY1PF", STEP("tT", FINISHED, "5.00", ""), STEP("2", TYPING, "2", ""));
    AFTER("5PY1PFTTTTTTT", STEP("t", FINISHED, MARKED, ""));
    AFTER("5PY1F", STEP("2<", FINISHED, MARKED, "", .begun = true),
          STEP("P", FINISHED, MARKED, "void:not-taken", .begun = true),
          STEP("C", TYPING, "0", ""));
}

TEST(an_unknown_outcome_stays_until_cancel_or_clear)
{
    AFTER("5PYUTT", STEP("T<P", FINISHED, "UnSUrE", ""), STEP("CK", TYPING, "0", ""),
          STEP("O", FINISHED, "UnSUrE", "", .result = KBDPANEL_ERR_UNSURE),
          STEP("H", PENDING, "9.00", ""),
          STEP("1", FINISHED, "UnSUrE", "void:lost", .begun = true));
}

TEST(a_key_that_comes_soon_after_a_silence_or_a_clear_may_be_a_tail)
{
    AFTER("s", STEP("1P", TYPING, VOID, "void:lost"), STEP("C", TYPING, "0", ""));
    AFTER("sC", STEP("1", TYPING, "1", ""));
    AFTER("st", STEP("1", TYPING, "1", ""));
    AFTER("1K", STEP("2", TYPING, VOID, "void:lost"));
    AFTER("1tK", STEP("2", TYPING, "2", ""));
}
/* clang-format on */

TEST(a_marked_end_fits_eight_cells)
{
    sale = (struct kbdp_sale){0};
    play("5PYFP");
    assert_string_equal(glass(8), "LAStPAId");
}

TEST(news_that_is_overtaken_is_not_given)
{
    static const char *const cases[] = {"5PYCF", "OCO", "ONO", "OCH"};

    for (size_t i = 0; i < COUNT(cases); i++) {
        sale = (struct kbdp_sale){0};
        assert_string_equal(play(cases[i]), "");
    }
}

TEST(news_that_overflows_says_so)
{
    sale = (struct kbdp_sale){0};
    for (size_t i = 0; i < COUNT(sale.news.items); i++)
        assert_ok(happen('L'));
    const char *news = play("o");
    assert_memory_equal(news, "lost:full replay", 16);
    assert_string_equal(strrchr(news, ' '), " online");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(typing),
        cmocka_unit_test(offered),
        cmocka_unit_test(confirming),
        cmocka_unit_test(pending),
        cmocka_unit_test(finished),
        cmocka_unit_test(paused),
        cmocka_unit_test(what_was_typed_under_the_lock_decides_the_end),
        cmocka_unit_test(an_unknown_outcome_stays_until_cancel_or_clear),
        cmocka_unit_test(a_key_that_comes_soon_after_a_silence_or_a_clear_may_be_a_tail),
        cmocka_unit_test(a_marked_end_fits_eight_cells),
        cmocka_unit_test(news_that_is_overtaken_is_not_given),
        cmocka_unit_test(news_that_overflows_says_so),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
