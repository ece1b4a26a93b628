/* keys: each press and release. */
#include "commands/commands.h"
#include "commands/session.h"
#include "text/output.h"

struct listener {
    struct session session;
    int left; /* results to go; below 0 for no end */
};

static void on_key(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct listener *listener = context;
    const char *edge = event->type == KBDPANEL_EVENT_KEY_DOWN ? "down" : "up";
    const char *name = kbdpanel_key_name(event->key);

    (void)panel;
    if (!listener->left)
        return;
    session_report(&listener->session, event->type, event->error);
    if (event->type != KBDPANEL_EVENT_KEY_DOWN && event->type != KBDPANEL_EVENT_KEY_UP)
        return;
    if (listener->session.options->json)
        print_line("{\"event\":\"%s\",\"key\":\"%s\",\"code\":%d,\"state\":%d}", edge, name,
                   event->code, event->state);
    else if (event->key == KBDPANEL_KEY_UNKNOWN)
        print_line("%s %s-%02X", edge, name, (unsigned)event->code);
    else
        print_line("%s %s", edge, name);
    listener->left -= listener->left > 0;
}

int run_keys(const struct options *options)
{
    struct listener listener = {session_open(options), options->count};
    int err = 0;

    kbdpanel_on_event(listener.session.panel, on_key, &listener);
    while (listener.left && err >= 0)
        err = kbdpanel_poll(listener.session.panel, -1);
    return session_status(&listener.session, listener.left ? err : 0);
}
