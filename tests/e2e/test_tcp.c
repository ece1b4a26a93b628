#include <sys/socket.h>

#include "support/hosted.h"

static struct log events;

TEST(a_peer_that_closes_is_dialled_again)
{
    int descriptors = count_descriptors();
    struct peer peer;

    peer_start(&peer, true, NULL);
    struct kbdpanel *panel = open_logged(peer.port, NULL, &events);
    show_text(panel, "12.50");
    await_log(panel, events, "online");
    for (int round = 0; round < 3; round++) {
        kbdpanel_sim_restart(peer_lock(&peer));
        shutdown(peer.fd, SHUT_RDWR);
        peer_unlock(&peer);
        await_log(panel, events, "lost offline online");
        assert_peer_shows(&peer, "12.50");
    }
    peer_press(&peer, KBDPANEL_KEY_PAY);
    await_log(panel, events, "+pay -pay");
    assert_int_equal(kbdpanel_count(panel, KBDPANEL_COUNT_RECONNECTS), 3);
    kbdpanel_close(panel);
    peer_stop(&peer);
    assert_int_equal(count_descriptors(), descriptors);
}

TEST(a_peer_that_accepts_and_stalls_times_out_and_is_dialled_again)
{
    struct peer peer;

    peer_start(&peer, true, "mute=1");
    struct kbdpanel *panel = open_logged(peer.port, "margin=10", &events);
    assert_int_equal(kbdpanel_echo(panel, NULL, 0), KBDPANEL_ERR_TIMEOUT);
    await_log(panel, events, "lost offline");
    assert_ok(kbdpanel_configure(panel, "margin=5000"));
    assert_ok(kbdpanel_sim_configure(peer_lock(&peer), "mute=0"));
    peer_unlock(&peer);
    await_log(panel, events, "online");
    assert_int_equal(kbdpanel_count(panel, KBDPANEL_COUNT_RECONNECTS), 1);
    kbdpanel_close(panel);
    peer_stop(&peer);
}

TEST(a_peer_that_goes_away_gives_errors_and_no_signal)
{
    char port[64];
    int listener = open_listener(port, sizeof(port));
    struct kbdpanel *panel = open_logged(port, NULL, &events);
    struct kbdpanel *second = NULL;

    close(accept(listener, NULL, NULL));
    close(listener);
    for (int i = 0; i < 3; i++)
        assert_int_equal(kbdpanel_echo(panel, NULL, 0), KBDPANEL_ERR_DISCONNECTED);
    while (kbdpanel_os_error(panel) != ECONNREFUSED)
        assert_true(kbdpanel_poll(panel, 10) >= 0);
    assert_log(events, "lost offline");
    kbdpanel_close(panel);
    assert_int_equal(kbdpanel_open(&second, port, NULL), KBDPANEL_ERR_CONNECT);
    assert_int_equal(kbdpanel_os_error(NULL), ECONNREFUSED);
}

TEST(a_connection_that_hangs_does_not_hold_up_poll)
{
    struct kbdpanel *waiting[2];
    struct kbdpanel_watch watch;
    char port[64];
    int listener = open_listener(port, sizeof(port));
    struct kbdpanel *panel = open_logged(port, NULL, &events);
    int client = accept(listener, NULL, NULL);

    /* With its backlog full, Linux leaves further connections unanswered. */
    assert_ok(listen(listener, 1));
    for (size_t i = 0; i < COUNT(waiting); i++)
        assert_ok(kbdpanel_open(&waiting[i], port, NULL));
    close(client);
    await_log(panel, events, "lost offline");
    int descriptors = count_descriptors();
    while (count_descriptors() == descriptors)
        assert_int_equal(kbdpanel_poll(panel, 1), 0);
    assert_ok(kbdpanel_get_watch(panel, &watch));
    assert_int_equal(watch.count, 1);
    assert_int_equal(kbdpanel_count(panel, KBDPANEL_COUNT_RECONNECTS), 0);

    kbdpanel_close(panel);
    assert_int_equal(count_descriptors(), descriptors - 2);
    for (size_t i = 0; i < COUNT(waiting); i++)
        kbdpanel_close(waiting[i]);
    close(listener);
}

TEST(a_host_may_be_a_name_and_settings_after_it_win)
{
    struct peer peer;
    char port[96];

    peer_start(&peer, true, "key-down=00");
    snprintf(port, sizeof(port), "tcp:localhost%s?key-down=00", strrchr(peer.port, ':'));
    struct kbdpanel *panel = open_logged(port, "key-down=01", &events);
    show_text(panel, "1");
    peer_press(&peer, KBDPANEL_KEY_1);
    await_log(panel, events, "online +1 -1");
    kbdpanel_close(panel);
    peer_stop(&peer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_peer_that_closes_is_dialled_again),
        cmocka_unit_test(a_peer_that_accepts_and_stalls_times_out_and_is_dialled_again),
        cmocka_unit_test(a_peer_that_goes_away_gives_errors_and_no_signal),
        cmocka_unit_test(a_connection_that_hangs_does_not_hold_up_poll),
        cmocka_unit_test(a_host_may_be_a_name_and_settings_after_it_win),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
