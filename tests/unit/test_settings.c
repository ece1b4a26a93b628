#include "support/rig.h"

TEST(a_bad_setting_is_named_and_changes_none)
{
    static const char *const names[] = {"x=1", "retrie=1", "retriess=1", "=1", "&", "Retries=1"};
    static const char *const values[] = {
        "retries",
        "retries=",
        "retries=101",
        "retries=-1",
        "retries=1x",
        "retries=A",
        "margin=0",
        "key-down=100",
        "key-down=g",
        "baud=19200",
        "margin=99999999999999999999",
        "version-cmd=A3",
        "version-cmd=16",
        "script-cmd=A3",
        "script-cmd=16",
    };
    char text[64];

    rig_start(NULL, NULL);
    for (size_t i = 0; i < COUNT(names) + COUNT(values); i++) {
        bool name = i < COUNT(names);

        snprintf(text, sizeof(text), "refresh=10&%s", name ? names[i] : values[i - COUNT(names)]);
        assert_int_equal(kbdpanel_configure(rig.panel, text),
                         name ? KBDPANEL_ERR_SETTING_NAME : KBDPANEL_ERR_SETTING_VALUE);
    }
    assert_int_equal(kbdpanel_configure(NULL, ""), KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(kbdpanel_timeout(rig.panel), 2000);
    assert_ok(kbdpanel_configure(rig.panel, "refresh=10&baud=9600&key-down=fF&refresh=20"));
    assert_int_equal(kbdpanel_timeout(rig.panel), 20);
}

TEST(every_error_has_its_own_message)
{
    static const struct {
        int error;
        const char *word;
    } anchors[] = {
        {KBDPANEL_OK, "success"},
        {KBDPANEL_ERR_AMOUNT_COMMA, "comma"},
        {KBDPANEL_ERR_PERMISSION, "dialout"},
        {KBDPANEL_ERR_IN_USE, "in use"},
        {KBDPANEL_ERR_TIMEOUT, "silent"},
        {KBDPANEL_ERR_DIVIDE_BY_ZERO, "division"},
        {KBDPANEL_ERR_INPUT_LOST, "Cancel"},
        {KBDPANEL_ERR_INPUT_LOST - 1, "unknown error"},
        {-1000, "unknown error"},
        {1, "unknown error"},
        {INT32_MIN, "unknown error"},
    };

    for (size_t i = 0; i < COUNT(anchors); i++)
        assert_non_null(strstr(kbdpanel_strerror(anchors[i].error), anchors[i].word));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_bad_setting_is_named_and_changes_none),
        RIG_TEST(every_error_has_its_own_message),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
