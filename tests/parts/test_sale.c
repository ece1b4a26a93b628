/* Each state of a sale against each kind of event. */
#include "support/log.h"
#include "support/typing.h"
#include "till/sale.h"

static struct kbdp_sale sale;

/*
 * A key is its letter, as in support/typing.h. Then: u a release, ? an unnamed key, ! another
 * model's, d damage, s stale keys, c a cut cable, f a failing glass, o online. The program: O
 * offers 7.00, W withdraws. The glass: Y confirms, N does not. F finishes as paid, and T is time
 * passing.
 */
static int happen(char what)
{
    static const struct {
        char what;
        struct kbdpanel_event event;
    } others[] = {
        {'u', {.type = KBDPANEL_EVENT_KEY_UP, .key = KBDPANEL_KEY_PAY}},
        {'?', {KBDPANEL_EVENT_KEY_DOWN, KBDPANEL_KEY_UNKNOWN, .code = 40}},
        {'!', {KBDPANEL_EVENT_KEY_DOWN, KBDPANEL_KEY_UNKNOWN, .code = 31}},
        {'d', {KBDPANEL_EVENT_INPUT_LOST, .error = KBDPANEL_ERR_DAMAGED}},
        {'s', {KBDPANEL_EVENT_INPUT_LOST, .error = KBDPANEL_ERR_STALE}},
        {'c', {KBDPANEL_EVENT_INPUT_LOST, .error = KBDPANEL_ERR_DISCONNECTED}},
        {'c', {KBDPANEL_EVENT_OFFLINE, .error = KBDPANEL_ERR_TIMEOUT}},
        {'f', {KBDPANEL_EVENT_SHOW_FAILED, .error = KBDPANEL_ERR_STATUS}},
        {'o', {.type = KBDPANEL_EVENT_ONLINE}},
    };
    struct kbdpanel_event press = {.type = KBDPANEL_EVENT_KEY_DOWN, .key = key_of_letter(what)};

    if (press.key != KBDPANEL_KEY_UNKNOWN)
        kbdp_sale_take(&sale, &press, false);
    for (size_t i = 0; i < COUNT(others); i++)
        if (others[i].what == what)
            kbdp_sale_take(&sale, &others[i].event, what == '!');
    if (what == 'Y')
        kbdp_sale_hand_over(&sale);
    if (what == 'N')
        kbdp_sale_drop(&sale, KBDPANEL_ERR_TIMEOUT);
    if (what == 'F')
        kbdp_sale_finish(&sale, KBDPANEL_PAID);
    if (what == 'T' && kbdp_sale_fades(&sale))
        kbdp_sale_dismiss(&sale);
    if (what == 'O')
        return kbdp_sale_offer(&sale, 700);
    return what == 'W' ? kbdp_sale_withdraw(&sale) : 0;
}

struct step {
    const char *events; /* alternatives */
    enum kbdp_sale_state state;
    const char *glass, *news;
    int result;
    bool torn; /* a lock that ended now would leave the entry void */
};

static void check_step(const char *before, char what, const struct step *step)
{
    static struct log log;
    int64_t value;
    int news;

    sale = (struct kbdp_sale){.allows_refunds = true};
    for (const char *at = before; *at; at++)
        assert_ok(happen(*at));
    while (kbdp_sale_next(&sale, &value))
        ;
    int result = happen(what);
    log.text[0] = '\0';
    while ((news = kbdp_sale_next(&sale, &value)))
        log_news(&log, news, value);

    struct kbdpanel_display drawn = kbdp_sale_draw(&sale);
    struct kbdpanel_display expected = picture(step->glass);
    drawn.ram[10] &= 0x7F; /* 元 */
    bool torn = sale.state != KBDP_TYPING && !kbdpanel_entry_is_empty(&sale.entry);
    if (result != step->result || sale.state != step->state || torn != step->torn ||
        strcmp(log.text, step->news) != 0 || memcmp(drawn.ram + 1, expected.ram + 1, 10) != 0)
        fail_msg("%s then %c: state %d, news '%s', result %d", before, what, sale.state, log.text,
                 result);
}

static void check(const char *before, const struct step *steps, size_t count)
{
    for (const struct step *step = steps; step < steps + count; step++)
        for (const char *what = step->events; *what; what++)
            check_step(before, *what, step);
}

#define STEP(events_, state_, glass_, ...)                                                         \
    {                                                                                              \
        events_, KBDP_##state_, .glass = glass_, .news = __VA_ARGS__                               \
    }
#define VOID "Err LoSt"

TEST(typing)
{
    static const struct step steps[] = {
        STEP("1", TYPING, "51", ""),
        STEP(".", TYPING, "5.", ""),
        STEP("+-=", TYPING, "5.00", ""),
        STEP("*/uT", TYPING, "5", ""),
        STEP("<C", TYPING, "0", ""),
        STEP("PR", CONFIRMING, "5.00", ""),
        STEP("L", TYPING, "5", "replay"),
        STEP("S", TYPING, "5", "settings"),
        STEP("?", TYPING, "5", "key:40"),
        STEP("!", TYPING, VOID, "key:31 void:model"),
        STEP("d", TYPING, VOID, "lost:damaged void:lost"),
        STEP("s", TYPING, VOID, "lost:stale void:lost"),
        STEP("c", TYPING, VOID, "lost:down void:lost offline:silent"),
        STEP("f", TYPING, VOID, "show-failed:refused void:lost"),
        STEP("o", TYPING, "5", "online"),
        STEP("O", OFFERED, "7.00", "", .torn = true),
        STEP("W", TYPING, "5", "", .result = KBDPANEL_ERR_NO_OFFER),
    };

    check("5", steps, COUNT(steps));
}

TEST(offered)
{
    static const struct step steps[] = {
        STEP("1.+-*/", OFFERED, "7.00", "", .torn = true),
        STEP("<=uTO", OFFERED, "7.00", ""),
        STEP("C", TYPING, "0", "cancel"),
        STEP("PR", CONFIRMING, "7.00", ""),
        STEP("L", OFFERED, "7.00", "replay"),
        STEP("S", OFFERED, "7.00", "settings"),
        STEP("?", OFFERED, "7.00", "key:40"),
        STEP("!", OFFERED, "7.00", "key:31", .torn = true),
        STEP("d", OFFERED, "7.00", "lost:damaged", .torn = true),
        STEP("s", OFFERED, "7.00", "lost:stale", .torn = true),
        STEP("c", OFFERED, "7.00", "lost:down offline:silent"),
        STEP("f", OFFERED, "7.00", "show-failed:refused"),
        STEP("o", OFFERED, "7.00", "online"),
        STEP("W", TYPING, "0", ""),
        STEP("N", TYPING, VOID, "dropped:silent"),
    };

    check("O", steps, COUNT(steps));
}

/* Events wait their turn here, as test_till.c shows. */
TEST(confirming)
{
    static const struct step steps[] = {
        STEP("Y", PENDING, "5.00", "pay:500"),
        STEP("N", TYPING, VOID, "dropped:silent"),
        STEP("T", CONFIRMING, "5.00", ""),
        STEP("OW", CONFIRMING, "5.00", "", .result = KBDPANEL_ERR_SALE_PENDING),
    };

    check("5P", steps, COUNT(steps));
}

TEST(pending)
{
    static const struct step steps[] = {
        STEP("1.+-*/", PENDING, "5.00", "", .torn = true),
        STEP("<=PRuT", PENDING, "5.00", ""),
        STEP("C", PENDING, "5.00", "cancel"),
        STEP("L", PENDING, "5.00", "replay"),
        STEP("S", PENDING, "5.00", "settings"),
        STEP("?", PENDING, "5.00", "key:40"),
        STEP("!", PENDING, "5.00", "key:31", .torn = true),
        STEP("d", PENDING, "5.00", "lost:damaged", .torn = true),
        STEP("s", PENDING, "5.00", "lost:stale", .torn = true),
        STEP("c", PENDING, "5.00", "lost:down offline:silent"),
        STEP("f", PENDING, "5.00", "show-failed:refused"),
        STEP("o", PENDING, "5.00", "online"),
        STEP("OW", PENDING, "5.00", "", .result = KBDPANEL_ERR_SALE_PENDING),
        STEP("F", FINISHED, "PAId", ""),
    };

    check("5PY", steps, COUNT(steps));
}

TEST(finished)
{
    static const struct step steps[] = {
        STEP("1", TYPING, "1", ""),
        STEP(".", TYPING, "0.", ""),
        STEP("+-", TYPING, "0.00", ""),
        STEP("*/<C=PRT", TYPING, "0", ""),
        STEP("u", FINISHED, "PAId", ""),
        STEP("L", TYPING, "0", "replay"),
        STEP("S", TYPING, "0", "settings"),
        STEP("?", TYPING, "0", "key:40"),
        STEP("!", TYPING, VOID, "key:31 void:model"),
        STEP("d", FINISHED, "PAId", "lost:damaged void:lost", .torn = true),
        STEP("s", FINISHED, "PAId", "lost:stale void:lost", .torn = true),
        STEP("c", FINISHED, "PAId", "lost:down offline:silent"),
        STEP("f", FINISHED, "PAId", "show-failed:refused"),
        STEP("o", FINISHED, "PAId", "online"),
        STEP("O", OFFERED, "7.00", ""),
        STEP("W", FINISHED, "PAId", "", .result = KBDPANEL_ERR_NO_OFFER),
    };

    check("5PYF", steps, COUNT(steps));
}

TEST(a_lock_that_ends_inside_an_amount_voids_the_rest_until_cancel)
{
    static const struct step finish = STEP("F", FINISHED, "PAId", "void:lost", .torn = true);
    static const struct step withdraw = STEP("W", TYPING, VOID, "void:lost");
    static const struct step rest = STEP("2P<", TYPING, VOID, "");
    static const struct step fresh = STEP("2", TYPING, "2", "");

    check("5PY1", &finish, 1);
    check("O1", &withdraw, 1);
    check("5PY1F", &rest, 1);
    check("5PY1FC", &fresh, 1);
    check("5PY1PF", &fresh, 1);
    check("5PY1CF", &fresh, 1);
}

TEST(news_that_is_overtaken_is_not_given)
{
    static const char *const cases[][2] = {
        {"5PYCF", "pay:500"},
        {"OCO", ""},
        {"ONO", ""},
        {"SLLLLLLLLLLLLLLLo", "replay replay replay replay replay replay replay replay replay "
                              "replay replay replay replay replay replay online"},
    };
    static struct log log;
    int64_t value;
    int news;

    for (size_t i = 0; i < COUNT(cases); i++) {
        sale = (struct kbdp_sale){0};
        for (const char *what = cases[i][0]; *what; what++)
            assert_ok(happen(*what));
        while ((news = kbdp_sale_next(&sale, &value)))
            log_news(&log, news, value);
        assert_log(log, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(typing),
        cmocka_unit_test(offered),
        cmocka_unit_test(confirming),
        cmocka_unit_test(pending),
        cmocka_unit_test(finished),
        cmocka_unit_test(a_lock_that_ends_inside_an_amount_voids_the_rest_until_cancel),
        cmocka_unit_test(news_that_is_overtaken_is_not_given),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
