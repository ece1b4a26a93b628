/* The glass as a picture. Every sign is a path, so that it needs no font. */
#include "os/os.h"
#include "play/screen.h"
#include "play/svg.h"

static const char *ink(bool lit)
{
    return lit ? "#1c2418" : "#adbb9e";
}

static void draw_cell(FILE *file, int cell, uint8_t lit)
{
    /* A to G: where each starts, and whether it runs across. */
    static const int segments[7][3] = {{1, 0, 1},  {32, 1, 0}, {32, 33, 0}, {1, 64, 1},
                                       {0, 33, 0}, {0, 1, 0},  {1, 32, 1}};

    fprintf(file, "<g transform=\"translate(%d 56) skewX(-5)\">", 32 + 54 * cell);
    for (int i = 0; i < 7; i++)
        fprintf(file, "<path d=\"M%d %d%s\" fill=\"%s\"/>", segments[i][0], segments[i][1],
                segments[i][2] ? "l4-4h22l4 4-4 4h-22z" : "l4 4v22l-4 4-4-4v-22z",
                ink(lit >> i & 1));
    if (cell < KBDPANEL_CELLS - 1)
        fprintf(file, "<circle cx=\"43\" cy=\"65\" r=\"4\" fill=\"%s\"/>",
                ink(lit & KBDPANEL_SEG_POINT));
    fputs("</g>\n", file);
}

static void draw_sign(FILE *file, const char *path, bool lit)
{
    fprintf(file, "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"3\"/>\n", path,
            ink(lit));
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
    for (int bar = 0; bar < 4; bar++)
        fprintf(file, "<path d=\"M%d 38h6v-%dh-6z\" fill=\"%s\"/>\n", 26 + 9 * bar, 6 + 5 * bar,
                ink(view->bars >> bar & 1));
    draw_sign(file, "M88 22a9 9 0 1 0 2 7h-8", view->g);
    draw_sign(file, "M99 19l5 16 6-13 6 13 5-16", view->w);
    for (int cell = 0; cell < KBDPANEL_CELLS; cell++)
        draw_cell(file, cell, view->cells[cell]);
    draw_sign(file, "M571 94h24M567 104h32M578 104q0 14-11 19M587 104v15q0 3 3 3h5q3 0 3-7",
              view->yuan);
    fputs("</svg>\n", file);
    bool written = !ferror(file);
    return !fclose(file) && written;
}
