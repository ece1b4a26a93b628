/* The panel that a command works on, and what it has to say. */
#include "os.h"

static struct kbdpanel *panel;

static void close_panel(void)
{
    kbdpanel_close(panel);
}

void print_trace(void *context, int type, const uint8_t *bytes, size_t size)
{
    (void)context;
    fprintf(stderr, "%s %s\n", type == KBDPANEL_TRACE_SENT ? "TX" : "RX", hex_of(bytes, size));
    fflush(stderr);
}

const char *panel_error(int err)
{
    struct kbdpanel_reply reply;

    if (err == KBDPANEL_ERR_STATUS && !kbdpanel_last_bad_reply(panel, &reply))
        return text_of("%s (%04X)", kbdpanel_strerror(err), reply.status);
    return kbdpanel_strerror(err);
}

int panel_status(int err)
{
    bool usage = err == KBDPANEL_ERR_PORT_NAME || err == KBDPANEL_ERR_SETTING_NAME ||
                 err == KBDPANEL_ERR_SETTING_VALUE || err == KBDPANEL_ERR_TOO_LONG;
    const char *detail = "";

    if (err >= 0)
        return 0;
    if ((err == KBDPANEL_ERR_IO || err == KBDPANEL_ERR_DISCONNECTED) && kbdpanel_os_error(panel))
        detail = text_of(" (%s)", os_error_text(kbdpanel_os_error(panel)));
    return complain(usage ? EXIT_INPUT : EXIT_DEVICE, "%s: %s%s", typed(options.port),
                    panel_error(err), detail);
}

struct kbdpanel *open_panel(void)
{
    if (!options.port || !*options.port)
        exit(complain(EXIT_INPUT, "no port: give --port PORT or set KBDPANEL_PORT; "
                                  "'kbdpanel ports' lists them, and sim: needs no hardware"));
    int err = kbdpanel_open(&panel, options.port, NULL);
    if (err)
        exit(panel_status(err));
    atexit(close_panel);
    if (options.trace)
        kbdpanel_on_trace(panel, print_trace, NULL);
    return panel;
}

void print_trouble(const struct kbdpanel_event *event)
{
    static const char *const names[] = {
        [KBDPANEL_EVENT_INPUT_LOST] = "input-lost",
        [KBDPANEL_EVENT_ONLINE] = "online",
        [KBDPANEL_EVENT_OFFLINE] = "offline",
        [KBDPANEL_EVENT_SHOW_FAILED] = "show-failed",
    };
    static bool troubled;

    if ((size_t)event->type >= COUNT(names) || !names[event->type])
        return;
    if (options.json && (event->error || troubled))
        print_line("{\"event\":\"%s\"}", names[event->type]);
    if (event->error)
        complain(0, "%s: %s", names[event->type], kbdpanel_strerror(event->error));
    else if (troubled)
        complain(0, "%s", names[event->type]);
    troubled = troubled || event->error;
}
