/*
 * A keypad inside a GLib main loop: `glib_loop PORT`. Nothing blocks, and it carries on across a
 * reconnect because it asks what to watch before every wait. (POSIX: the handles are descriptors.)
 */
#include <glib.h>
#include <stdio.h>

#include <kbdpanel/kbdpanel.h>

struct panel_source {
    GSource source;
    struct kbdpanel *panel;
    GMainLoop *loop;
    struct kbdpanel_watch watch;
    gpointer tags[2];
};

static gboolean prepare(GSource *source, gint *timeout)
{
    struct panel_source *self = (struct panel_source *)source;
    struct kbdpanel_watch old = self->watch;

    kbdpanel_get_watch(self->panel, &self->watch);
    if (!old.count || old.generation != self->watch.generation) {
        for (int i = 0; i < old.count; i++)
            g_source_remove_unix_fd(source, self->tags[i]);
        for (int i = 0; i < self->watch.count; i++)
            self->tags[i] = g_source_add_unix_fd(source, (gint)self->watch.handles[i], G_IO_IN);
    }
    *timeout = self->watch.timeout_ms;
    return *timeout == 0;
}

/* GLib also dispatches when a descriptor is ready. */
static gboolean check(GSource *source)
{
    return kbdpanel_timeout(((struct panel_source *)source)->panel) == 0;
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer data)
{
    struct panel_source *self = (struct panel_source *)source;

    (void)callback;
    (void)data;
    if (kbdpanel_poll(self->panel, 0) < 0)
        g_main_loop_quit(self->loop);
    return G_SOURCE_CONTINUE;
}

static void on_event(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct kbdpanel_display display = {0};

    if (event->type == KBDPANEL_EVENT_ONLINE)
        kbdpanel_submit(panel, KBDPANEL_CMD_VERSION, NULL, 0, 0);
    if (event->type == KBDPANEL_EVENT_REPLY && !event->error)
        printf("online; the version has %zu bytes\n", event->reply->size);
    if (event->type == KBDPANEL_EVENT_OFFLINE)
        puts("offline");
    if (event->type == KBDPANEL_EVENT_KEY_DOWN) {
        printf("key %s\n", kbdpanel_key_name(event->key));
        if (!kbdpanel_display_set_text(&display, kbdpanel_key_name(event->key),
                                       KBDPANEL_ALIGN_RIGHT))
            kbdpanel_show(panel, &display);
        if (event->key == KBDPANEL_KEY_CANCEL)
            g_main_loop_quit(context);
    }
    fflush(stdout);
}

int main(int argc, char **argv)
{
    static GSourceFuncs functions = {.prepare = prepare, .check = check, .dispatch = dispatch};
    struct kbdpanel *panel;
    int err = kbdpanel_open(&panel, argc > 1 ? argv[1] : "", "handshake=1");

    if (err) {
        fprintf(stderr, "glib_loop: %s\n", kbdpanel_strerror(err));
        return 1;
    }
    struct panel_source *self = (struct panel_source *)g_source_new(&functions, sizeof(*self));
    self->panel = panel;
    self->loop = g_main_loop_new(NULL, FALSE);
    kbdpanel_on_event(panel, on_event, self->loop);
    g_source_attach(&self->source, NULL);
    g_main_loop_run(self->loop);

    g_main_loop_unref(self->loop);
    g_source_destroy(&self->source);
    g_source_unref(&self->source);
    kbdpanel_close(panel);
    return 0;
}
