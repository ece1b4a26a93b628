#include "play/screen.h"
#include "text/names.h"
#include "text/output.h"

/* The lit icons from `first` on, each between `before` and `after`. */
static const char *icons_of(const struct kbdpanel_sim_view *view, int first, const char *before,
                            const char *after)
{
    char list[256] = "";

    for (int icon = first; icon <= KBDPANEL_ICON_USB; icon++)
        if (view->icons >> icon & 1 && icon_name(icon))
            snprintf(list + strlen(list), sizeof(list) - strlen(list), "%s%s%s", before,
                     icon_name(icon), after);
    return text_of("%s", list);
}

const char *glass_words(const struct kbdpanel_sim_view *view)
{
    if (!view->on)
        return "off";
    return text_of("\"%s\"%s%s%s", view->text, view->yuan ? " yuan" : "",
                   view->signal ? text_of(" signal=%d", view->signal) : "",
                   icons_of(view, 0, " ", ""));
}

const char *glass_json(const struct kbdpanel_sim_view *view)
{
    const char *signs = icons_of(view, KBDPANEL_ICON_PLUS, ",\"", "\"");

    return text_of("\"text\":%s,\"on\":%s,\"yuan\":%s,\"signal\":%d,\"g\":%s,\"w\":%s%s",
                   json_of(view->text), json_bool(view->on), json_bool(view->yuan), view->signal,
                   json_bool(view->g), json_bool(view->w),
                   view->has_icons >> KBDPANEL_ICON_PLUS
                       ? text_of(",\"signs\":[%s]", *signs ? signs + 1 : "")
                       : "");
}

static void draw_edge(const char *left, int cells, const char *right)
{
    fputs(left, stdout);
    for (int i = 0; i < 6 * cells + 4; i++)
        fputs("─", stdout);
    print_line("%s", right);
}

void draw_glass(const struct kbdpanel_sim_view *view)
{
    static const char *const bars[] = {"▂", "▄", "▆", "█"};
    static const char *const signs[] = {"+", "-", "×", "÷", "=", "✓", "✗", "B", "U"};
    /* For each row of a cell: the segment on the left, across, on the right, and after. */
    static const uint8_t rows[5][4] = {
        {0, KBDPANEL_SEG_A, 0, 0},
        {KBDPANEL_SEG_F, 0, KBDPANEL_SEG_B, 0},
        {0, KBDPANEL_SEG_G, 0, 0},
        {KBDPANEL_SEG_E, 0, KBDPANEL_SEG_C, 0},
        {0, KBDPANEL_SEG_D, 0, KBDPANEL_SEG_POINT},
    };

    draw_edge("┌", view->cell_count, "┐");
    fputs("│ ", stdout);
    for (size_t bar = 0; bar < COUNT(bars); bar++)
        fputs(view->bars >> bar & 1 ? bars[bar] : " ", stdout);
    printf(" %c %c", view->g ? 'G' : ' ', view->w ? 'W' : ' ');
    for (size_t sign = 0; sign < COUNT(signs); sign++)
        printf(" %s", view->icons >> (KBDPANEL_ICON_PLUS + sign) & 1 ? signs[sign] : " ");
    print_line("%*s│", 6 * view->cell_count - 5 - 2 * (int)COUNT(signs), "");
    for (size_t row = 0; row < COUNT(rows); row++) {
        fputs("│ ", stdout);
        for (int cell = KBDPANEL_CELLS - view->cell_count; cell < KBDPANEL_CELLS; cell++) {
            uint8_t lit = view->cells[cell];

            printf("%s%s%s%s", lit & rows[row][0] ? "┃" : " ", lit & rows[row][1] ? "━━━" : "   ",
                   lit & rows[row][2] ? "┃" : " ", lit & rows[row][3] ? "•" : " ");
        }
        print_line("%s │", view->yuan && row == COUNT(rows) - 1 ? "元" : "  ");
    }
    draw_edge("└", view->cell_count, "┘");
}
