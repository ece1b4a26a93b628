#include <ctype.h>

#include "play/keyboard.h"
#include "play/screen.h"
#include "play/words.h"
#include "text/names.h"
#include "text/output.h"

enum {
    ESCAPE = 0x1B,
    COLUMNS = 5
};

static const struct {
    const char *cap;
    const char *label; /* eleven columns wide */
    const char *typed;
} layout[] = {
    {"cancel", " 取消 Esc  ", "\033c"},
    {"backspace", " 退格 Bksp ", "\b\177"},
    {NULL, NULL, ""},
    {"divide", "    ÷ /    ", "/"},
    {"settings", "  设置 s   ", "s"},
    {"7", "     7     ", "7"},
    {"8", "     8     ", "8"},
    {"9", "     9     ", "9"},
    {"times", "    × *    ", "*x"},
    {"replay", "  重播 l   ", "l"},
    {"4", "     4     ", "4"},
    {"5", "     5     ", "5"},
    {"6", "     6     ", "6"},
    {"minus", "     -     ", "-"},
    {"refund", "  退款 r   ", "r"},
    {"1", "     1     ", "1"},
    {"2", "     2     ", "2"},
    {"3", "     3     ", "3"},
    {"plus", "     +     ", "+"},
    {"pay", "  收款 p   ", "p"},
    {"0", "     0     ", "0"},
    {"dot", "     .     ", "."},
    {NULL, NULL, ""},
    {"enter", "确定 Enter ", "\r\n="},
    {NULL, NULL, ""},
    {"list", "  List t   ", "t"},
    {"face", "  Face f   ", "f"},
    {"fn1", "  Fn 1 u   ", "u"},
    {"fn2", "  Fn 2 v   ", "v"},
    {"fn3", "  Fn 3 w   ", "w"},
};

void draw_keypad(struct kbdpanel_sim *sim, const char *port, const char *pressed)
{
    struct kbdpanel_sim_view view;

    kbdpanel_sim_look(sim, &view);
    fputs("\033[H", stdout);
    draw_glass(&view);
    for (size_t i = 0; i < COUNT(layout); i++) {
        if (code_of(sim, layout[i].cap) >= 0)
            printf("[%s%s\033[m]", layout[i].cap == pressed ? "\033[7m" : "", layout[i].label);
        else
            printf("%13s", "");
        if (i % COLUMNS == COLUMNS - 1)
            fputs("\n\n", stdout);
    }
    const char *phrase = phrase_name(view.phrases[0]);
    print_line("Port for your program: %s\nThe keypad is %s%s%s. q quits.\033[K", port,
               kbdpanel_keypad_name(view.keypad), phrase ? ", and last said: " : "",
               phrase ? phrase : "");
}

const char *keyboard_key(const char *typed, size_t size, size_t *at, bool *quit)
{
    int c = tolower((uint8_t)typed[(*at)++]);

    /* Delete sends ESC [ 3 ~, which must press neither Cancel nor 3. */
    if (c == ESCAPE && *at < size && (typed[*at] == '[' || typed[*at] == 'O')) {
        for (++*at; *at < size && typed[(*at)++] < '@';)
            ;
        return NULL;
    }
    *quit = c == 'q' || c == 0x04;
    for (size_t i = 0; c && i < COUNT(layout); i++)
        if (strchr(layout[i].typed, c))
            return layout[i].cap;
    return NULL;
}
