/* `test_memory [PORT]`. With a port, as in the guest, libserialport's allocations fail too. */
#include "support/heap.h"
#include "support/hosted.h"

static const char *given_port;

static void fail_each_allocation(const char *port)
{
    struct kbdpanel *panel = NULL;
    unsigned long refusals = 0;

    assert_ok(kbdpanel_open(&panel, port, NULL)); /* fills the C library's caches */
    kbdpanel_close(panel);
    for (unsigned long nth = 1;; nth++) {
        int descriptors = count_descriptors();
        size_t bytes = heap.bytes;

        panel = NULL;
        heap.fail_at = heap.calls + nth;
        int err = kbdpanel_open(&panel, port, NULL);
        bool struck = heap.calls >= heap.fail_at;
        heap.fail_at = 0;

        assert_true(err ? struck && !panel : panel != NULL);
        assert_int_equal(err, err ? KBDPANEL_ERR_NO_MEMORY : 0);
        refusals += err != 0;
        kbdpanel_close(panel);
        assert_int_equal(heap.bytes, bytes);
        assert_int_equal(count_descriptors(), descriptors);
        if (!struck)
            break;
    }
    assert_true(refusals > 0);
}

TEST(open_survives_the_failure_of_each_allocation)
{
    char port[64];

    if (given_port) {
        fail_each_allocation(given_port);
        return;
    }
    fail_each_allocation("sim:");
    int fd = open_pty(port, sizeof(port));
    fail_each_allocation(port);
    close(fd);
    fd = open_listener(port, sizeof(port));
    fail_each_allocation(port);
    close(fd);
}

TEST(a_keypad_takes_at_most_8_kib_and_nothing_more_while_connected)
{
    static struct log events;
    char version[KBDPANEL_FIRMWARE_TEXT_SIZE];
    struct peer peer;

    peer_start(&peer, false, NULL);
    size_t bytes = heap.bytes;
    struct kbdpanel *panel = open_logged(peer.port, "refresh=5", &events);
    assert_in_range(heap.bytes - bytes, 1, 8192);

    unsigned long calls = heap.calls;
    assert_ok(kbdpanel_firmware_version(panel, version, sizeof(version)));
    show_text(panel, "1");
    assert_ok(kbdpanel_scroll(panel, "0123456789 0123456789", 2));
    peer_press(&peer, KBDPANEL_KEY_1);
    await_log(panel, events, "online +1 -1");
    assert_int_equal(kbdpanel_poll(panel, 30), 0);
    assert_int_equal(heap.calls, calls);
    kbdpanel_close(panel);
    peer_stop(&peer);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(open_survives_the_failure_of_each_allocation),
        cmocka_unit_test(a_keypad_takes_at_most_8_kib_and_nothing_more_while_connected),
    };

    given_port = argc > 1 ? argv[1] : NULL;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
