#include "support/check.h"

TEST(reads_amounts_as_people_type_them)
{
    static const struct {
        const char *text;
        int64_t fen;
    } cases[] = {
        {"12.5", 1250},
        {"¥12.50", 1250},
        {"￥12.5", 1250},
        {"12.50元", 1250},
        {"1,234.50", 123450},
        {"１２．５０", 1250},
        {" \t12.5 元\r\n", 1250},
        {"　¥ 12　", 1200},
        {"12。5", 1250},
        {"-0.07", -7},
        {"-¥3", -300},
        {"¥-3", -300},
        {"−3", -300},
        {".5", 50},
        {"12.", 1200},
        {"007", 700},
        {"１，２３４", 123400},
        {"12,345,678.9", 1234567890},
        {"92233720368547758.07", INT64_MAX},
        {"92233720368547758.0700", INT64_MAX},
        {"12.5000", 1250},
        {"0.500", 50},
        {"1234.500", 123450},
        {"1,234.500", 123450},
        {"+12.50", 1250},
        {"CN¥12.50", 1250},
        {"-CN¥12.50", -1250},
        {"CNY 12.50", 1250},
        {"cny12.50", 1250},
        {"RMB 12.50", 1250},
        {"rmb 12.50", 1250},
        {"RMB¥12.50", 1250},
        {"12.50 CNY", 1250},
        {"12.50人民币", 1250},
        {"人民币12.50元", 1250},
        {"12.50-", -1250},
        {"12.50+", 1250},
        {"12.50元-", -1250},
        {"12.50- CNY", -1250},
        {"12.50\u202F元", 1250},
        {"CNY\u202F-12.50", -1250},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        int64_t fen = -1;

        assert_ok(kbdpanel_amount_parse(cases[i].text, &fen));
        assert_true(fen == cases[i].fen);
    }
}

TEST(refuses_the_rest_with_the_reason)
{
    static const struct {
        int error;
        const char *texts[16];
    } cases[] = {
        {KBDPANEL_ERR_AMOUNT_COMMA,
         {"12,50", "1,2345", "1234,567", ",123", "0,125", "1.234,50", "1,"}},
        {KBDPANEL_ERR_AMOUNT_DECIMALS, {"1.005", "1.500", "12.5001", "0.0010"}},
        {KBDPANEL_ERR_AMOUNT,
         {"JP¥500", "¥500 JPY", "HK$5", "USD 5", "5€", "5日元", "5美元", "1万", "1.5万元", "1.50E2",
          "CN5", "¥¥5", "CNY", "5元5"}},
        {KBDPANEL_ERR_AMOUNT, {"-5-", "+5-", "+-5", "5-3", "1\u202F234"}},
        {KBDPANEL_ERR_AMOUNT,
         {"", " ", ".", "-", "1 2", "1e3", "1.2.3", "$5", "--1", "-¥-1", "5角"}},
        {KBDPANEL_ERR_UTF8,
         {"12\xFF", "\xA3\xA4"
                    "12"}},
        {KBDPANEL_ERR_RANGE, {"92233720368547758.08", "999999999999999999999"}},
    };
    int64_t fen = 42;

    for (size_t i = 0; i < COUNT(cases); i++)
        for (const char *const *text = cases[i].texts; *text; text++)
            assert_int_equal(kbdpanel_amount_parse(*text, &fen), cases[i].error);
    assert_int_equal(kbdpanel_amount_parse(NULL, &fen), KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(kbdpanel_amount_parse("1", NULL), KBDPANEL_ERR_ARGUMENT);
    assert_true(fen == 42);
}

TEST(formats_any_amount_or_none_of_it)
{
    char text[KBDPANEL_AMOUNT_TEXT_SIZE];

    assert_ok(kbdpanel_amount_format(INT64_MIN, text, sizeof(text)));
    assert_string_equal(text, "-92233720368547758.08");
    assert_ok(kbdpanel_amount_format(5, text, 5));
    assert_int_equal(kbdpanel_amount_format(-5, text, 5), KBDPANEL_ERR_TOO_LONG);
    assert_int_equal(kbdpanel_amount_format(5, NULL, 5), KBDPANEL_ERR_ARGUMENT);
    assert_string_equal(text, "0.05");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_amounts_as_people_type_them),
        cmocka_unit_test(refuses_the_rest_with_the_reason),
        cmocka_unit_test(formats_any_amount_or_none_of_it),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
