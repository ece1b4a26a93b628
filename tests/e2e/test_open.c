/* Panels that need no descriptor of ours. */
#include "support/hosted.h"

static struct kbdpanel *panel;

TEST(a_till_may_start_before_its_keypad)
{
    static struct log events;

    assert_int_equal(kbdpanel_open(&panel, "sim:unplugged=1", NULL), KBDPANEL_ERR_NOT_FOUND);
    panel = open_logged("sim:unplugged=1", "await-port=1", &events);
    await_log(panel, events, "lost offline");
    assert_ok(kbdpanel_sim_configure(kbdpanel_get_sim(panel), "unplugged=0"));
    await_log(panel, events, "online");
    kbdpanel_close(panel);
}

TEST(the_callers_own_transport_works_with_and_without_its_clock)
{
    struct kbdpanel_transport transport;
    struct kbdpanel_sim_view view;
    struct kbdpanel_sim *sim;

    for (int own_clock = 0; own_clock < 2; own_clock++) {
        assert_ok(kbdpanel_sim_new(&sim, own_clock ? "baud=9600" : NULL));
        kbdpanel_sim_get_transport(sim, &transport);
        if (!own_clock)
            transport = (struct kbdpanel_transport){
                .context = sim, .read = transport.read, .write = transport.write};
        assert_ok(kbdpanel_open_transport(&panel, &transport, NULL));
        assert_null(kbdpanel_get_sim(panel));
        show_text(panel, "42");
        assert_ok(kbdpanel_sim_look(sim, &view));
        assert_string_equal(view.text, "42");
        kbdpanel_close(panel);
        kbdpanel_sim_free(sim);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_till_may_start_before_its_keypad),
        cmocka_unit_test(the_callers_own_transport_works_with_and_without_its_clock),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
