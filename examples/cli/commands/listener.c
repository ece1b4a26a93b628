#include "commands/listener.h"

void listener_count(struct listener *listener)
{
    listener->left -= listener->left > 0;
}

int listener_run(struct listener *listener, kbdpanel_event_fn callback, void *context)
{
    int err = 0;

    kbdpanel_on_event(listener->session.panel, callback, context);
    while (listener->left && err >= 0)
        err = kbdpanel_poll(listener->session.panel, -1);
    return err < 0 && listener->left ? err : 0;
}
