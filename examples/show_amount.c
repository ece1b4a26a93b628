/* The shortest useful program: `show_amount PORT 128.50`. */
#include <stdio.h>

#include <kbdpanel/kbdpanel.h>

int main(int argc, char **argv)
{
    struct kbdpanel_display display = {0};
    struct kbdpanel *panel = NULL;
    int64_t fen = 0;

    if (argc != 3) {
        fprintf(stderr, "usage: show_amount PORT AMOUNT\n");
        return 2;
    }
    int err = kbdpanel_amount_parse(argv[2], &fen);
    if (!err)
        err = kbdpanel_display_set_amount(&display, fen);
    if (!err)
        err = kbdpanel_open(&panel, argv[1], NULL);
    if (!err)
        err = kbdpanel_show(panel, &display);
    if (!err)
        err = kbdpanel_flush(panel);
    if (err)
        fprintf(stderr, "show_amount: %s\n", kbdpanel_strerror(err));
    kbdpanel_close(panel);
    return err ? 1 : 0;
}
