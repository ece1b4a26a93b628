#include "play/screen.h"
#include "text/output.h"

const char *glass_words(const struct kbdpanel_sim_view *view)
{
    if (!view->on)
        return "off";
    return text_of("\"%s\"%s%s%s%s", view->text, view->yuan ? " yuan" : "",
                   view->signal ? text_of(" signal=%d", view->signal) : "", view->g ? " g" : "",
                   view->w ? " w" : "");
}

const char *glass_json(const struct kbdpanel_sim_view *view)
{
    return text_of("\"text\":%s,\"on\":%s,\"yuan\":%s,\"signal\":%d,\"g\":%s,\"w\":%s",
                   json_of(view->text), json_bool(view->on), json_bool(view->yuan), view->signal,
                   json_bool(view->g), json_bool(view->w));
}

static void draw_edge(const char *left, const char *right)
{
    fputs(left, stdout);
    for (int i = 0; i < 6 * KBDPANEL_CELLS + 4; i++)
        fputs("─", stdout);
    print_line("%s", right);
}

void draw_glass(const struct kbdpanel_sim_view *view)
{
    static const char *const bars[] = {"▂", "▄", "▆", "█"};
    /* For each row of a cell: the segment on the left, across, on the right, and after. */
    static const uint8_t rows[5][4] = {
        {0, KBDPANEL_SEG_A, 0, 0},
        {KBDPANEL_SEG_F, 0, KBDPANEL_SEG_B, 0},
        {0, KBDPANEL_SEG_G, 0, 0},
        {KBDPANEL_SEG_E, 0, KBDPANEL_SEG_C, 0},
        {0, KBDPANEL_SEG_D, 0, KBDPANEL_SEG_POINT},
    };

    draw_edge("┌", "┐");
    fputs("│ ", stdout);
    for (size_t bar = 0; bar < COUNT(bars); bar++)
        fputs(view->bars >> bar & 1 ? bars[bar] : " ", stdout);
    print_line(" %c %c%55s│", view->g ? 'G' : ' ', view->w ? 'W' : ' ', "");
    for (size_t row = 0; row < COUNT(rows); row++) {
        fputs("│ ", stdout);
        for (size_t cell = 0; cell < KBDPANEL_CELLS; cell++) {
            uint8_t lit = view->cells[cell];

            printf("%s%s%s%s", lit & rows[row][0] ? "┃" : " ", lit & rows[row][1] ? "━━━" : "   ",
                   lit & rows[row][2] ? "┃" : " ", lit & rows[row][3] ? "•" : " ");
        }
        print_line("%s │", view->yuan && row == COUNT(rows) - 1 ? "元" : "  ");
    }
    draw_edge("└", "┘");
}
