/* A stand-in for Linux's clocks, which stand still unless the machine is "suspended". */
#include <time.h>

#include "support/hosted.h"

static time_t suspended_s;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's are reserved */
int clock_gettime(clockid_t clock, struct timespec *now)
{
    *now = (struct timespec){1000 + (clock == CLOCK_BOOTTIME ? suspended_s : 0), 0};
    return 0;
}

TEST(time_spent_in_a_suspend_counts)
{
    static struct log events;
    char port[64];
    int master = open_pty(port, sizeof(port));
    struct kbdpanel *panel = open_logged(port, "refresh=0", &events);

    assert_ok(kbdpanel_submit(panel, KBDPANEL_CMD_VERSION, NULL, 0, 0));
    assert_true(kbdpanel_poll(panel, 0) >= 0);
    assert_int_equal(kbdpanel_count(panel, KBDPANEL_COUNT_TIMEOUTS), 0);
    suspended_s = 3600;
    assert_true(kbdpanel_poll(panel, 0) >= 0);
    assert_int_equal(kbdpanel_count(panel, KBDPANEL_COUNT_TIMEOUTS), 1);
    kbdpanel_close(panel);
    close(master);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(time_spent_in_a_suspend_counts)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
