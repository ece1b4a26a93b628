/* A whole till: `till PORT` prints each sale. */
#include <stdio.h>

#include <kbdpanel/kbdpanel.h>

static void on_event(void *entry, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct kbdpanel_display display = {0};
    int64_t fen;

    if (kbdpanel_entry_feed(entry, event, &fen) == KBDPANEL_ACTION_PAY) {
        printf("charge %lld fen\n", (long long)fen);
        fflush(stdout);
    }
    if (event->error)
        fprintf(stderr, "till: %s\n", kbdpanel_strerror(event->error));
    kbdpanel_entry_draw(entry, &display);
    kbdpanel_show(panel, &display);
}

int main(int argc, char **argv)
{
    struct kbdpanel_entry entry = {0};
    struct kbdpanel *panel = NULL;

    if (argc != 2) {
        fputs("usage: till PORT\n", stderr);
        return 2;
    }
    int err = kbdpanel_open(&panel, argv[1], "handshake=1");
    if (!err)
        kbdpanel_on_event(panel, on_event, &entry);
    while (err >= 0)
        err = kbdpanel_poll(panel, -1);
    fprintf(stderr, "till: %s\n", kbdpanel_strerror(err));
    kbdpanel_close(panel);
    return 1;
}
