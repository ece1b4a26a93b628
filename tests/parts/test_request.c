#include "panel/request.h"
#include "support/check.h"

TEST(a_call_stays_first_through_its_retries_each_under_a_new_number)
{
    struct kbdp_requests requests = {0};
    struct kbdp_call first;
    struct kbdp_call second;

    assert_ok(kbdp_call_prepare(&first, KBDPANEL_CMD_VERSION, NULL, 0));
    assert_ok(kbdp_call_prepare(&second, KBDPANEL_CMD_ECHO, NULL, 0));
    first.retries = 1;
    kbdp_requests_add(&requests, &first);
    kbdp_requests_add(&requests, &second);

    kbdp_requests_start_try(&requests, requests.queue, 0x1A, 1000, 9600, 250);
    assert_bytes(requests.frame, requests.size, hex("02 0002 00 1A 03 1B"));
    assert_int_equal(kbdp_requests_deadline(&requests, 1000), 1005);
    kbdp_requests_wrote(&requests, 7);
    assert_int_equal(kbdp_requests_deadline(&requests, 1000), 1000 + 142 + 250); /* 136 bytes */
    assert_false(kbdp_requests_expired(&requests, 1391));
    assert_true(kbdp_requests_expired(&requests, 1392));
    kbdp_requests_end_try(&requests, KBDPANEL_ERR_TIMEOUT);
    assert_true(first.pending && requests.queue == &first);

    assert_int_equal(kbdp_requests_start_try(&requests, &first, 0x1A, 0, 9600, 250).sequence, 1);
    kbdp_requests_end_try(&requests, KBDPANEL_ERR_TIMEOUT);
    assert_true(!first.pending && first.result == KBDPANEL_ERR_TIMEOUT && second.pending);
    kbdp_requests_fail_all(&requests, KBDPANEL_ERR_DISCONNECTED);
    assert_true(!second.pending && second.result == KBDPANEL_ERR_DISCONNECTED);
}

TEST(a_reply_is_judged_by_its_status_and_an_echo_by_its_bytes)
{
    static const struct {
        const char *data;
        int result;
    } cases[] = {{"0000 41", 0},
                 {"6A82", KBDPANEL_ERR_STATUS},
                 {"0000 42", KBDPANEL_ERR_REPLY},
                 {"0000", KBDPANEL_ERR_REPLY}};
    struct kbdp_call call;

    assert_ok(kbdp_call_prepare(&call, KBDPANEL_CMD_ECHO, (const uint8_t *)"A", 1));
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct bytes data = hex(cases[i].data);

        assert_int_equal(
            kbdp_call_answer(&call, &(struct kbdpanel_frame){0, 0x16, data.at, data.size}),
            cases[i].result);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_call_stays_first_through_its_retries_each_under_a_new_number),
        cmocka_unit_test(a_reply_is_judged_by_its_status_and_an_echo_by_its_bytes),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
