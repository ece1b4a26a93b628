/* The glass as a picture. Every sign is a path, so that it needs no font. */
#include "os/os.h"
#include "play/screen.h"
#include "play/svg.h"

static const char *ink(bool lit)
{
    return lit ? "#1c2418" : "#adbb9e";
}

static void draw_cell(FILE *file, int cell, uint8_t lit, bool has_point)
{
    /* A to G: where each starts, and whether it runs across. */
    static const int segments[7][3] = {{1, 0, 1},  {32, 1, 0}, {32, 33, 0}, {1, 64, 1},
                                       {0, 33, 0}, {0, 1, 0},  {1, 32, 1}};

    fprintf(file, "<g transform=\"translate(%d 56) skewX(-5)\">", 32 + 54 * cell);
    for (int i = 0; i < 7; i++)
        fprintf(file, "<path d=\"M%d %d%s\" fill=\"%s\"/>", segments[i][0], segments[i][1],
                segments[i][2] ? "l4-4h22l4 4-4 4h-22z" : "l4 4v22l-4 4-4-4v-22z",
                ink(lit >> i & 1));
    if (has_point)
        fprintf(file, "<circle cx=\"43\" cy=\"65\" r=\"4\" fill=\"%s\"/>",
                ink(lit & KBDPANEL_SEG_POINT));
    fputs("</g>\n", file);
}

static void draw_icons(FILE *file, const struct kbdpanel_sim_view *view)
{
    static const char *const paths[] = {
        [KBDPANEL_ICON_G] = "M88 22a9 9 0 1 0 2 7h-8",
        [KBDPANEL_ICON_W] = "M99 19l5 16 6-13 6 13 5-16",
        [KBDPANEL_ICON_YUAN] =
            "M571 94h24M567 104h32M578 104q0 14-11 19M587 104v15q0 3 3 3h5q3 0 3-7",
        [KBDPANEL_ICON_PLUS] = "M160 28h18M169 19v18",
        [KBDPANEL_ICON_MINUS] = "M200 28h18",
        [KBDPANEL_ICON_TIMES] = "M242 21l14 14M256 21l-14 14",
        [KBDPANEL_ICON_DIVIDE] = "M280 28h18M289 19v4M289 33v4",
        [KBDPANEL_ICON_EQUALS] = "M320 24h18M320 32h18",
        [KBDPANEL_ICON_TICK] = "M400 28l7 8 13-18",
        [KBDPANEL_ICON_CROSS] = "M440 18l20 20M460 18l-20 20",
        [KBDPANEL_ICON_BLUETOOTH] = "M500 22l12 11-6 5v-22l6 5-12 11",
        [KBDPANEL_ICON_USB] = "M548 16v24M540 22v6l8 6M556 20v5l-8 6",
    };

    for (size_t icon = 0; icon < COUNT(paths); icon++)
        if (view->has_icons >> icon & 1)
            fprintf(file, "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"3\"/>\n",
                    paths[icon], ink(view->icons >> icon & 1));
}

bool save_svg(const struct kbdpanel_sim_view *view, const char *path)
{
    FILE *file = os_open(path, "wb");

    if (!file)
        return false;
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"620\" height=\"144\" "
            "viewBox=\"0 0 620 144\">\n<title>%s</title>\n"
            "<rect x=\"3\" y=\"3\" width=\"614\" height=\"138\" rx=\"10\" fill=\"#b9c7a9\" "
            "stroke=\"#333\" stroke-width=\"6\"/>\n",
            glass_words(view));
    for (int bar = 0; view->has_bars && bar < 4; bar++)
        fprintf(file, "<path d=\"M%d 38h6v-%dh-6z\" fill=\"%s\"/>\n", 26 + 9 * bar, 6 + 5 * bar,
                ink(view->bars >> bar & 1));
    draw_icons(file, view);
    for (int cell = KBDPANEL_CELLS - view->cell_count; cell < KBDPANEL_CELLS; cell++)
        draw_cell(file, cell, view->cells[cell],
                  cell < KBDPANEL_CELLS - 1 || !(view->has_icons >> KBDPANEL_ICON_YUAN & 1));
    fputs("</svg>\n", file);
    bool written = !ferror(file);
    return !fclose(file) && written;
}
