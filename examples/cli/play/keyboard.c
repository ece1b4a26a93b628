#include <ctype.h>

#include "play/keyboard.h"
#include "play/screen.h"
#include "text/output.h"

enum {
    ESCAPE = 0x1B,
    COLUMNS = 5
};

static const struct {
    int key;
    const char *label; /* eleven columns wide */
    const char *typed;
} layout[] = {
    {KBDPANEL_KEY_CANCEL, " 取消 Esc  ", "\033c"},
    {KBDPANEL_KEY_BACKSPACE, " 退格 Bksp ", "\b\177"},
    {KBDPANEL_KEY_UNKNOWN, NULL, ""},
    {KBDPANEL_KEY_DIVIDE, "    ÷ /    ", "/"},
    {KBDPANEL_KEY_SETTINGS, "  设置 s   ", "s"},
    {KBDPANEL_KEY_7, "     7     ", "7"},
    {KBDPANEL_KEY_8, "     8     ", "8"},
    {KBDPANEL_KEY_9, "     9     ", "9"},
    {KBDPANEL_KEY_TIMES, "    × *    ", "*x"},
    {KBDPANEL_KEY_REPLAY, "  重播 l   ", "l"},
    {KBDPANEL_KEY_4, "     4     ", "4"},
    {KBDPANEL_KEY_5, "     5     ", "5"},
    {KBDPANEL_KEY_6, "     6     ", "6"},
    {KBDPANEL_KEY_MINUS, "     -     ", "-"},
    {KBDPANEL_KEY_REFUND, "  退款 r   ", "r"},
    {KBDPANEL_KEY_1, "     1     ", "1"},
    {KBDPANEL_KEY_2, "     2     ", "2"},
    {KBDPANEL_KEY_3, "     3     ", "3"},
    {KBDPANEL_KEY_PLUS, "     +     ", "+"},
    {KBDPANEL_KEY_PAY, "  收款 p   ", "p"},
    {KBDPANEL_KEY_0, "     0     ", "0"},
    {KBDPANEL_KEY_DOT, "     .     ", "."},
    {KBDPANEL_KEY_UNKNOWN, NULL, ""},
    {KBDPANEL_KEY_ENTER, "确定 Enter ", "\r\n="},
    {KBDPANEL_KEY_UNKNOWN, NULL, ""},
};

void draw_keypad(const struct kbdpanel_sim_view *view, const char *port, int pressed)
{
    fputs("\033[H", stdout);
    draw_glass(view);
    for (size_t i = 0; i < COUNT(layout); i++) {
        if (layout[i].label)
            printf("[%s%s\033[m]", layout[i].key == pressed ? "\033[7m" : "", layout[i].label);
        else
            printf("%13s", "");
        if (i % COLUMNS == COLUMNS - 1)
            fputs("\n\n", stdout);
    }
    print_line("Port for your program: %s\nSettings s, Replay l, Refund r, Pay p. q quits.", port);
}

int keyboard_key(const char *typed, size_t size, size_t *at)
{
    int c = tolower((uint8_t)typed[(*at)++]);

    /* Delete sends ESC [ 3 ~, which must press neither Cancel nor 3. */
    if (c == ESCAPE && *at < size && (typed[*at] == '[' || typed[*at] == 'O')) {
        for (++*at; *at < size && typed[(*at)++] < '@';)
            ;
        return KBDPANEL_KEY_UNKNOWN;
    }
    if (c == 'q' || c == 0x04)
        return KEYBOARD_QUIT;
    for (size_t i = 0; c && i < COUNT(layout); i++)
        if (strchr(layout[i].typed, c))
            return layout[i].key;
    return KBDPANEL_KEY_UNKNOWN;
}
