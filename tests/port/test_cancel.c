/* pthread_cancel() of a thread that is inside the library. */
#include <poll.h>

#include "support/hosted.h"

#define PATIENT "margin=600000&stale=60000"

static struct kbdpanel_till *till;
static struct kbdpanel *panel;
static struct peer peer;
static int result;

static void *run_till(void *unused)
{
    for (int64_t value; kbdpanel_till_next(till, -1, &value) >= 0;)
        ;
    return unused;
}

static void *poll_panel(void *unused)
{
    while (kbdpanel_poll(panel, -1) >= 0)
        ;
    return unused;
}

static void *echo(void *unused)
{
    result = kbdpanel_echo(panel, NULL, 0);
    pthread_testcancel();
    return unused;
}

static void *open_show_and_close(void *unused)
{
    struct kbdpanel_display display = picture("42");

    pthread_cancel(pthread_self());
    result = kbdpanel_open(&panel, peer.port, PATIENT);
    result |= kbdpanel_show(panel, &display);
    result |= kbdpanel_flush(panel);
    kbdpanel_close(panel);
    pthread_testcancel();
    return unused;
}

static pthread_t spawn(void *(*job)(void *))
{
    pthread_t thread;

    assert_ok(pthread_create(&thread, NULL, job, NULL));
    return thread;
}

static void assert_cancelled(pthread_t thread)
{
    void *status;

    assert_ok(pthread_join(thread, &status));
    assert_true(status == PTHREAD_CANCELED); /* NOLINT(performance-no-int-to-ptr) */
}

static void wait_until_it_shows(const char *text)
{
    while (strcmp(peer_look(&peer).text, text) != 0)
        usleep(1000);
}

TEST(a_till_whose_thread_was_cancelled_goes_on_and_frees_its_port)
{
    peer_start(&peer, false, NULL);
    int descriptors = count_descriptors();

    for (int round = 0; round < 3; round++) {
        assert_ok(kbdpanel_till_open(&till, peer.port, PATIENT));
        pthread_t thread = spawn(run_till);
        wait_until_it_shows("0");
        assert_ok(pthread_cancel(thread));
        assert_cancelled(thread);

        thread = spawn(run_till);
        peer_press(&peer, KBDPANEL_KEY_7);
        wait_until_it_shows("7");
        assert_ok(pthread_cancel(thread));
        assert_cancelled(thread);

        kbdpanel_till_close(till);
        assert_peer_shows(&peer, "");
        assert_int_equal(count_descriptors(), descriptors);
    }
    peer_stop(&peer);
}

TEST(a_poll_is_cancelled_at_once_and_a_request_only_after_its_end)
{
    char port[64];
    int descriptors = count_descriptors();
    int master = open_pty(port, sizeof(port));

    assert_ok(kbdpanel_open(&panel, port, PATIENT));
    pthread_t asker = spawn(echo);
    assert_int_equal(poll(&(struct pollfd){master, POLLIN, 0}, 1, -1), 1);
    assert_ok(pthread_cancel(asker));

    /* The asker sleeps on the port, so this one sleeps on the lock's condition. */
    pthread_t poller = spawn(poll_panel);
    assert_ok(pthread_cancel(poller));
    assert_cancelled(poller);

    close(master);
    assert_cancelled(asker);
    assert_int_equal(result, KBDPANEL_ERR_DISCONNECTED);
    kbdpanel_close(panel);
    assert_int_equal(count_descriptors(), descriptors);
}

TEST(opening_and_closing_are_never_cut_short)
{
    peer_start(&peer, false, NULL);
    int descriptors = count_descriptors();

    result = 1;
    assert_cancelled(spawn(open_show_and_close));
    assert_ok(result);
    assert_peer_shows(&peer, "42");
    assert_int_equal(count_descriptors(), descriptors);
    peer_stop(&peer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_till_whose_thread_was_cancelled_goes_on_and_frees_its_port),
        cmocka_unit_test(a_poll_is_cancelled_at_once_and_a_request_only_after_its_end),
        cmocka_unit_test(opening_and_closing_are_never_cut_short),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
