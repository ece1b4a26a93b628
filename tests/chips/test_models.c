/* The models are only worth something if they object. These tests drive them by hand.
 *
 * In a waveform, s c d t lower STB, CLK, DIO and the touch clock, and capitals raise them.
 * r, o and b read DIO, DOUT and BIN3. A number waits that many nanoseconds, a dot waits amply, and
 * ? waits for the time under test. [ and ] open and close a frame. xHH sends a byte, and w clocks
 * a touch word that is damaged; both end on their last rising edge. */
#include <stdlib.h>

#include "rig.h"

static struct model model;

static void move(int pin, bool high)
{
    model.now += 50000;
    model_pins.set(&model, pin, high);
}

static void send_byte(unsigned long byte)
{
    bool two_wire = model.kind == KBDPANEL_TM1650;

    for (int bit = 0; bit < 8 + two_wire; bit++) {
        move(KBDPANEL_PIN_CLK, false);
        move(KBDPANEL_PIN_DIO, bit == 8 || byte >> (two_wire ? 7 - bit : bit) & 1);
        move(KBDPANEL_PIN_CLK, true);
    }
}

static void frame_edge(bool end)
{
    if (model.kind == KBDPANEL_TM1650 && end) {
        move(KBDPANEL_PIN_CLK, false);
        move(KBDPANEL_PIN_DIO, false);
        move(KBDPANEL_PIN_CLK, true);
    }
    move(model.kind == KBDPANEL_TM1650 ? KBDPANEL_PIN_DIO : KBDPANEL_PIN_STB, end);
}

/* Returns the first breach, or "". */
static const char *play(enum kbdpanel_model kind, const char *wave, uint64_t time)
{
    static const char lower[] = "scd---t", raise[] = "SCD---T", read[] = "--ro---b";

    model_power_up(&model, kind);
    model.lenient = true;
    while (*wave) {
        char step = *wave++, *end = NULL;

        if (strchr(lower, step)) {
            model_pins.set(&model, (int)(strchr(lower, step) - lower), false);
        } else if (strchr(raise, step)) {
            model_pins.set(&model, (int)(strchr(raise, step) - raise), true);
        } else if (strchr(read, step)) {
            model_pins.get(&model, (int)(strchr(read, step) - read));
        } else if (step == '.' || step == '?') {
            model.now += step == '.' ? 50000 : time;
        } else if (step == '[' || step == ']') {
            frame_edge(step == ']');
        } else if (step == 'w') {
            model.touch_damage = 1;
            for (int edge = 0; edge < 32; edge++)
                move(KBDPANEL_PIN_BIN2, edge % 2);
        } else if (step == 'x') {
            send_byte(strtoul(wave, &end, 16));
        } else if (step != ' ') {
            assert_in_range(step, '0', '9');
            model.now += strtoul(wave - 1, &end, 10);
        }
        wave = end ? end : wave;
    }
    return model.breach ? model.breach : "";
}

struct timing {
    const char *rule;
    uint64_t least;
    const char *wave;
};

static void check_timings(enum kbdpanel_model kind, const struct timing *timings, size_t count)
{
    for (const struct timing *timing = timings; timing < timings + count; timing++) {
        assert_string_equal(play(kind, timing->wave, timing->least), "");
        assert_string_equal(play(kind, timing->wave, timing->least - 1), timing->rule);
    }
}

static void a_strobe_timing_one_nanosecond_short_is_a_breach(void **state)
{
    const struct timing timings[] = {
        {"CLK low", 400, "[. c ? C"},
        {"CLK high", 400, "[. c . C ? c"},
        {"CLK period", 600, "[. c . C 400 c ? C"},
        {"STB high", 1000, "[ x40 ] ? s"},
        {"setup", 100, "[. c . d ? C"},
        {"hold", 100, "[. c . C ? d"},
        {"CLK to STB", 1000, "[ x40 ? S"},
        {"read wait", 2000, "[ x42 ? c"},
        {"output delay", 300,
         chip_of(state) == KBDPANEL_NT5285 ? "[ x42 . c ? o" : "[ x42 . D c ? r"},
    };

    check_timings(chip_of(state), timings, COUNT(timings));
}

static void a_two_wire_timing_one_nanosecond_short_is_a_breach(void **state)
{
    static const struct timing timings[] = {
        {"START setup", 100, "c . C ? d"},
        {"START hold", 100, "d ? c"},
        {"STOP setup", 100, "[. c . C ? D"},
        {"STOP hold", 100, "[ x68 x00 ] ? d"},
        {"CLK low", 100, "[. c ? C"},
        {"CLK high", 100, "[. c . C ? c"},
        {"CLK period", 150, "[. c . C 100 c ? C"},
        {"setup", 30, "[. c . D ? C"},
        {"output delay", 40, "[ x4F . c ? r"},
    };

    check_timings(chip_of(state), timings, COUNT(timings));
    /* Data that moves any later, with the clock still high, is a STOP. */
    assert_string_equal(play(KBDPANEL_TM1650, "[. c . C ? D", 9), "hold");
    assert_string_equal(play(KBDPANEL_TM1650, "[. c . C ? D", 10), "STOP setup");
}

static void a_touch_timing_one_nanosecond_short_is_a_breach(void **state)
{
    static const struct timing timings[] = {
        {"touch clock low", 20000, "t ? T"},
        {"touch clock high", 20000, "t . T ? t"},
        {"pause after a bad word", 6000000, "w ? t"},
    };

    check_timings(chip_of(state), timings, COUNT(timings));
}

static void the_last_step_of_a_wrong_sequence_is_a_breach(void **state)
{
    static const struct {
        enum kbdpanel_model kind;
        const char *rule, *right, *then;
    } cases[] = {
        {KBDPANEL_TM1721, "test mode", "[ x44 ]", "[ x48"},
        {KBDPANEL_TM1649, "test mode", "[ x44 ]", "[ x48"},
        {KBDPANEL_NT5285, "test mode", "[ x44 ]", "[ x48"},
        {KBDPANEL_TM1721, "mode changed in use", "[ x0C ] [ x0C ]", "[ x3C"},
        {KBDPANEL_TM1721, "on before RAM is cleared", "[ x8F ]", "[ x97"},
        {KBDPANEL_TM1649, "on before RAM is cleared", "[ xC0 x00 ] [ x87 ]", "[ x8F"},
        {KBDPANEL_NT5285, "on before RAM is cleared", "[ xCD x00 ] [ x87 ]", "[ x8F"},
        {KBDPANEL_TM1650, "on before RAM is cleared", "[ x68 x00 ] [ x48 x00 ]", "[ x48 x01"},
        {KBDPANEL_TM1721, "read too long", "[ x42 xFF xFF xFF", "xFF"},
        {KBDPANEL_TM1721, "read too long", "[ x43 xFF", "xFF"},
        {KBDPANEL_TM1649, "read too long", "[ x42 xFF xFF xFF xFF", "xFF"},
        {KBDPANEL_NT5285, "read too long", "[ x42 xFF xFF xFF xFF xFF", "xFF"},
        {KBDPANEL_TM1650, "third byte", "[ x4F xFF", "xFF"},
        {KBDPANEL_TM1650, "third byte", "[ x68 x00", "x00"},
        {KBDPANEL_TM1721, "DIO held during a read", "[ x42 xFF", "x00"},
        {KBDPANEL_TM1650, "DIO held during a read", "[ x49", "x00"},
        {KBDPANEL_TM1721, "write in read mode", "[ x42 ] [ xC0", "x00"},
        {KBDPANEL_TM1721, "data without an address", "[ x40", "x00"},
        {KBDPANEL_TM1649, "second byte at a fixed address", "[ x44 ] [ xC0 x00", "x00"},
        {KBDPANEL_TM1721, "no such address", "[ xCF x00", "x00"},
        {KBDPANEL_TM1721, "no such address", "[ x41 ] [ xC3 x00", "x00"},
        {KBDPANEL_NT5285, "no such address", "[ xCD x00", "x00"},
        {KBDPANEL_TM1721, "no such command", "[", "xA0"},
        {KBDPANEL_TM1649, "no such command", "[", "x03"},
        {KBDPANEL_TM1649, "no such command", "[", "x41"},
        {KBDPANEL_NT5285, "no such command", "[ x02 ] [", "x01"},
        {KBDPANEL_TM1650, "no such command", "[", "x70"},
        {KBDPANEL_TM1650, "no such command", "[ x48", "x02"},
        {KBDPANEL_TM1650, "no such input", "c", "s"},
        {KBDPANEL_TM1721, "no such input", "s", "t"},
        {KBDPANEL_TM1721, "no such output", "r", "o"},
        {KBDPANEL_NT5285, "no such output", "o", "r"},
        {KBDPANEL_TM1649, "touch read while the clock is low", "t . T b . t .", "b"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT(cases); i++) {
        char wrong[80];

        snprintf(wrong, sizeof wrong, "%s %s", cases[i].right, cases[i].then);
        assert_string_equal(play(cases[i].kind, cases[i].right, 0), "");
        assert_string_equal(play(cases[i].kind, wrong, 0), cases[i].rule);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_STROBE_CHIPS(a_strobe_timing_one_nanosecond_short_is_a_breach),
        ON_CHIP(a_two_wire_timing_one_nanosecond_short_is_a_breach, TM1650),
        ON_CHIP(a_touch_timing_one_nanosecond_short_is_a_breach, TM1649),
        cmocka_unit_test(the_last_step_of_a_wrong_sequence_is_a_breach),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
