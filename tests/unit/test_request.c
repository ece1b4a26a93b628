#include "support/rig.h"

#define READ_KEYS "290142 2A010A 280103 270101"

static char version[KBDPANEL_FIRMWARE_TEXT_SIZE];

static int ask_version(void)
{
    return kbdpanel_firmware_version(rig.panel, version, sizeof(version));
}

static int run(const char *steps, unsigned flags, struct kbdpanel_reply *reply)
{
    struct bytes bytes = hex(steps);

    return kbdpanel_run_script(rig.panel, bytes.at, bytes.size, flags, reply);
}

static uint64_t count(enum kbdpanel_counter counter)
{
    return kbdpanel_count(rig.panel, counter);
}

TEST(the_first_request_is_the_version_vector)
{
    rig_start("baud=9600", NULL);
    assert_ok(ask_version());
    assert_string_equal(version, "KBD_V1.02");
    assert_bytes(rig.last_sent.at, rig.last_sent.size, hex("02 0002 00 1A 03 1B"));
    assert_int_equal(count(KBDPANEL_COUNT_FRAMES_SENT), 1);
    assert_int_equal(count(KBDPANEL_COUNT_FRAMES_RECEIVED), 1);
    assert_int_equal(count(KBDPANEL_COUNT_BYTES_SENT), 7);
    assert_int_equal(count(KBDPANEL_COUNT_BYTES_RECEIVED), 19);
    assert_int_equal(count(KBDPANEL_COUNT_BYTES_SKIPPED), 0);
    assert_int_equal(count(KBDPANEL_COUNT_ROUND_TRIP_MS), 27); /* 26 bytes of 1.04 ms */
    assert_int_equal(count(KBDPANEL_COUNT_ROUND_TRIP_MAX_MS), 27);
    assert_int_equal(count(99), 0);
}

TEST(a_thousand_commands_cross_the_sequence_wrap)
{
    uint8_t payload[KBDPANEL_PAYLOAD_MAX];
    uint32_t seed = 1;

    rig_start("baud=9600&ack=0", NULL);
    for (unsigned i = 0; i < 1000; i++) {
        for (size_t at = 0; at < sizeof(payload); at++)
            payload[at] = (uint8_t)next_random(&seed, 8);
        assert_ok(i % 2 ? ask_version() : kbdpanel_echo(rig.panel, payload, i / 2 % 120));
        assert_int_equal(rig.last_sent.at[3], i % 256);
    }
    rig_run(0);
    assert_log(rig.log, "online");
    assert_int_equal(rig.sent, 1000);
}

TEST(bad_requests_send_nothing)
{
    static const uint8_t data[120];
    struct kbdpanel_reply reply;
    struct kbdpanel_bus bus;

    rig_start(NULL, NULL);
    assert_int_equal(kbdpanel_echo(rig.panel, data, 120), KBDPANEL_ERR_TOO_LONG);
    assert_int_equal(kbdpanel_run_script(rig.panel, data, 120, 0, NULL), KBDPANEL_ERR_TOO_LONG);
    assert_int_equal(run("280175 280101", 0, NULL), KBDPANEL_ERR_TOO_LONG);
    assert_int_equal(run("290240", 0, NULL), KBDPANEL_ERR_SCRIPT);

    const int results[] = {
        run("290140", 2, NULL),
        kbdpanel_echo(rig.panel, NULL, 1),
        kbdpanel_echo(NULL, data, 1),
        kbdpanel_firmware_version(rig.panel, NULL, 1),
        kbdpanel_submit(rig.panel, KBDPANEL_CMD_KEY, NULL, 0, 0),
        kbdpanel_submit(rig.panel, KBDPANEL_CMD_VERSION, data, 1, 0),
        kbdpanel_submit(NULL, KBDPANEL_CMD_VERSION, NULL, 0, 0),
        kbdpanel_last_bad_reply(NULL, &reply),
        kbdpanel_last_bad_reply(rig.panel, NULL),
        kbdpanel_bus_init_keypad(&bus, NULL),
        kbdpanel_bus_init_keypad(NULL, rig.panel),
        kbdpanel_poll(NULL, 0),
        kbdpanel_flush(NULL),
    };
    for (size_t i = 0; i < COUNT(results); i++)
        assert_int_equal(results[i], KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(rig.sent, 0);
}

TEST(a_version_is_never_cut_to_fit)
{
    char small[10] = "old";

    rig_start(NULL, NULL);
    assert_int_equal(kbdpanel_firmware_version(rig.panel, small, 9), KBDPANEL_ERR_TOO_LONG);
    assert_string_equal(small, "old");
    assert_ok(kbdpanel_firmware_version(rig.panel, small, 10));
}

TEST(silence_is_retried_under_new_numbers_and_then_reported)
{
    rig_start("mute=1", "margin=100");
    uint32_t start = rig_now();
    assert_int_equal(kbdpanel_echo(rig.panel, (uint8_t[]){1}, 1), KBDPANEL_ERR_TIMEOUT);
    assert_int_equal(rig_now() - start, 3 * (20 + 100)); /* 19 bytes on the wire, and the margin */
    assert_int_equal(count(KBDPANEL_COUNT_TIMEOUTS), 3);
    assert_int_equal(count(KBDPANEL_COUNT_RETRIES), 2);
    rig_run(0);
    assert_log(rig.log, "lost offline");
    assert_int_equal(rig.log.last.error, KBDPANEL_ERR_TIMEOUT);
}

TEST(a_script_is_sent_once_unless_it_may_be_retried)
{
    rig_start("mute=1", "retries=5&margin=1");
    uint32_t start = rig_now();
    assert_int_equal(run("2A01FF 2A01FF 2A01FF 2A01FF", 0, NULL), KBDPANEL_ERR_TIMEOUT);
    assert_int_equal(rig.sent, 1);
    assert_int_equal(rig_now() - start, 33 + 2 + 1); /* the wire, the script's waits, the margin */

    rig_start("mute=1", "retries=5");
    assert_int_equal(run("290140", KBDPANEL_MAY_RETRY, NULL), KBDPANEL_ERR_TIMEOUT);
    assert_int_equal(count(KBDPANEL_COUNT_TIMEOUTS), 6);
}

TEST(a_script_gets_what_it_read_as_it_came)
{
    struct kbdpanel_reply reply;

    rig_start("read-form=nested", NULL);
    assert_ok(kbdpanel_sim_set_inputs(rig.sim, (uint8_t[]){1, 2, 3}, 3, 0));
    assert_ok(run(READ_KEYS, 0, &reply));
    assert_bytes(reply.data, reply.size, hex("8F05 2803 010203"));
}

TEST(a_status_or_a_wrong_echo_is_handed_over_as_it_came)
{
    struct kbdpanel_reply reply = {.size = 77};

    rig_start("mute=1", NULL);
    rig.answer = framed("00 1C 6A82 55");
    assert_int_equal(run(READ_KEYS, KBDPANEL_MAY_RETRY, &reply), KBDPANEL_ERR_STATUS);
    assert_int_equal(reply.size, 77);
    assert_ok(kbdpanel_last_bad_reply(rig.panel, &reply));
    assert_int_equal(reply.status, 0x6A82);
    assert_bytes(reply.data, reply.size, hex("55"));

    rig.answer = framed("01 16 0000 0109");
    assert_int_equal(kbdpanel_echo(rig.panel, (uint8_t[]){1, 8}, 2), KBDPANEL_ERR_REPLY);
    assert_ok(kbdpanel_last_bad_reply(rig.panel, &reply));
    assert_bytes(reply.data, reply.size, hex("0109"));
    rig.answer = framed("02 16 0000");
    assert_int_equal(kbdpanel_echo(rig.panel, (uint8_t[]){1}, 1), KBDPANEL_ERR_REPLY);
    rig_run(0);
    assert_log(rig.log, "online");
}

TEST(a_chip_read_in_an_unknown_layout_is_an_error)
{
    struct kbdpanel_reply reply;
    struct kbdpanel_chip chip;
    struct kbdpanel_bus bus;
    uint32_t keys;

    rig_start(NULL, NULL);
    assert_ok(kbdpanel_bus_init_keypad(&bus, rig.panel));
    assert_ok(kbdpanel_chip_start(&chip, KBDPANEL_TM1721, KBDPANEL_TM1721_KEYS_4, &bus));
    rig_sim("mute=1");
    rig.answer = framed("01 1C 0000 010203");
    assert_int_equal(kbdpanel_chip_read_keys(&chip, &keys), KBDPANEL_ERR_REPLY);
    assert_ok(kbdpanel_last_bad_reply(rig.panel, &reply));
    assert_bytes(reply.data, reply.size, hex("010203"));
    assert_int_equal(kbdpanel_chip_read_keys(&chip, &keys), KBDPANEL_ERR_TIMEOUT);
}

TEST(late_repeated_and_foreign_replies_complete_nothing)
{
    rig_start_online("mute=1", NULL);
    assert_ok(kbdpanel_submit(rig.panel, KBDPANEL_CMD_VERSION, NULL, 0, 0));
    rig_run(400);
    assert_int_equal(rig.last_sent.at[3], 2);
    rig_inject(framed("01 1A 0000 41")); /* late */
    rig_inject(framed("00 16 0000"));    /* repeated */
    rig_inject(framed("02 1C 0001"));    /* our number, another command */
    rig_inject(framed("02 A3 0000 0104"));
    rig_run(10);
    assert_log(rig.log, "+5");
    assert_int_equal(count(KBDPANEL_COUNT_STRAY_REPLIES), 3);

    rig_inject(framed("02 1A 0000 42"));
    rig_inject(framed("02 1A 0000 43"));
    rig_run(10);
    assert_log(rig.log, "reply");
    assert_bytes(rig.log.reply.data, rig.log.reply.size, hex("42"));
}

TEST(one_submission_at_a_time_gets_one_reply)
{
    rig_start_online("baud=9600", NULL);
    assert_ok(kbdpanel_submit(rig.panel, KBDPANEL_CMD_ECHO, (uint8_t[]){7}, 1, 0));
    assert_int_equal(kbdpanel_submit(rig.panel, KBDPANEL_CMD_VERSION, NULL, 0, 0),
                     KBDPANEL_ERR_BUSY);
    assert_ok(ask_version());
    assert_int_equal(kbdpanel_timeout(rig.panel), 0);
    rig_run(100);
    assert_log(rig.log, "reply");
    assert_bytes(rig.log.reply.data, rig.log.reply.size, hex("07"));

    rig_sim("status=1");
    assert_ok(kbdpanel_submit(rig.panel, KBDPANEL_CMD_VERSION, NULL, 0, 0));
    rig_run(100);
    assert_int_equal(rig.log.last.error, KBDPANEL_ERR_STATUS);
    assert_int_equal(rig.log.reply.status, 1);
}

TEST(a_flood_never_stretches_a_deadline)
{
    const struct bytes floods[] = {hex("FF"), hex("02007B"), framed("00 A3 0000 0104")};

    for (size_t i = 0; i < COUNT(floods); i++) {
        rig_start("mute=1", "retries=0&margin=100");
        rig.flood = floods[i];
        uint32_t start = rig_now();
        assert_int_equal(kbdpanel_echo(rig.panel, NULL, 0), KBDPANEL_ERR_TIMEOUT);
        assert_in_range(rig_now() - start, 118, 118 + 8); /* a step reads for 4 ms */
        assert_true(kbdpanel_poll(rig.panel, 50) > 0);
    }
}

TEST(short_and_refused_writes_are_carried_on)
{
    rig_start(NULL, NULL);
    rig.write_limit = 2;
    assert_ok(ask_version());
    assert_int_equal(rig.sent, 1);
    rig.write_limit = 0;
    assert_int_equal(ask_version(), KBDPANEL_ERR_TIMEOUT);
}

TEST(older_command_codes_are_settings)
{
    rig_start("version-cmd=10&script-cmd=12", "version-cmd=10&script-cmd=0x12");
    assert_ok(ask_version());
    assert_bytes(rig.last_sent.at, rig.last_sent.size, hex("02 0002 00 10 03 11"));
    rig_show("1");
    assert_ok(kbdpanel_flush(rig.panel));
    assert_string_equal(rig_glass(), "1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_first_request_is_the_version_vector),
        RIG_TEST(a_thousand_commands_cross_the_sequence_wrap),
        RIG_TEST(bad_requests_send_nothing),
        RIG_TEST(a_version_is_never_cut_to_fit),
        RIG_TEST(silence_is_retried_under_new_numbers_and_then_reported),
        RIG_TEST(a_script_is_sent_once_unless_it_may_be_retried),
        RIG_TEST(a_script_gets_what_it_read_as_it_came),
        RIG_TEST(a_status_or_a_wrong_echo_is_handed_over_as_it_came),
        RIG_TEST(a_chip_read_in_an_unknown_layout_is_an_error),
        RIG_TEST(late_repeated_and_foreign_replies_complete_nothing),
        RIG_TEST(one_submission_at_a_time_gets_one_reply),
        RIG_TEST(a_flood_never_stretches_a_deadline),
        RIG_TEST(short_and_refused_writes_are_carried_on),
        RIG_TEST(older_command_codes_are_settings),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
