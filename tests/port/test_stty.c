/* Another program changes the settings of a till's tty, as `stty` does. */
#include <termios.h>

#include "support/hosted.h"

static struct kbdpanel_till *till;
static struct peer peer;

static void stty_sane(struct termios *tty)
{
    tty->c_iflag |= BRKINT | ICRNL | IXON;
    tty->c_oflag |= OPOST | ONLCR;
    tty->c_lflag |= ISIG | ICANON | IEXTEN | ECHO;
}

static void stty_ixon(struct termios *tty)
{
    tty->c_iflag |= IXON; /* the code of Backspace is XOFF, which then stops all output */
}

static void stty_min_0(struct termios *tty)
{
    tty->c_cc[VMIN] = 0;
}

static void stty_300(struct termios *tty)
{
    cfsetspeed(tty, B300);
}

static void run_until_it_shows(const char *text)
{
    int64_t value;

    while (strcmp(peer_look(&peer).text, text) != 0) {
        int news = kbdpanel_till_next(till, 5, &value);

        assert_true(news >= 0);
        assert_int_not_equal(news, KBDPANEL_TILL_PAY);
    }
}

static int64_t run_until(int wanted)
{
    int64_t value;
    int news;

    while ((news = kbdpanel_till_next(till, -1, &value)) != wanted) {
        assert_true(news >= 0);
        assert_int_not_equal(news, KBDPANEL_TILL_PAY);
    }
    return value;
}

static void sell_across(void (*stty)(struct termios *))
{
    struct termios ours;
    struct termios tty;

    /* This keypad does not number its keys, so nothing else would tell that one is missing. */
    peer_start(&peer, false, "count-keys=0");
    assert_ok(kbdpanel_till_open(&till, peer.port, "stale=60000&margin=1000"));
    run_until_it_shows("0");
    peer_press(&peer, KBDPANEL_KEY_1);
    run_until_it_shows("1");

    assert_ok(tcgetattr(peer.slave, &ours));
    tty = ours;
    stty(&tty);
    assert_ok(tcsetattr(peer.slave, TCSANOW, &tty));
    peer_press(&peer, KBDPANEL_KEY_BACKSPACE);
    run_until(KBDPANEL_TILL_INPUT_LOST);
    assert_ok(tcgetattr(peer.slave, &tty));
    assert_int_equal(tty.c_iflag | tty.c_oflag | tty.c_lflag, 0);
    assert_int_equal(tty.c_cc[VMIN], 1);
    assert_int_equal(cfgetospeed(&tty), cfgetospeed(&ours));
    run_until_it_shows("Err Lo5t");

    peer_press(&peer, KBDPANEL_KEY_CANCEL);
    run_until_it_shows("0");
    peer_press(&peer, KBDPANEL_KEY_7);
    peer_press(&peer, KBDPANEL_KEY_PAY);
    assert_int_equal(run_until(KBDPANEL_TILL_PAY), 700);
    kbdpanel_till_close(till);
    peer_stop(&peer);
}

TEST(the_line_is_set_again_the_entry_is_void_and_the_next_sale_works)
{
    void (*changes[])(struct termios *) = {stty_sane, stty_ixon, stty_min_0, stty_300};

    for (size_t i = 0; i < COUNT(changes); i++)
        sell_across(changes[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_line_is_set_again_the_entry_is_void_and_the_next_sale_works),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
