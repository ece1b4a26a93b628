/* A crash report must not stop inside the library: a trace callback looks for main above it. */
#include <dlfcn.h>
#include <execinfo.h>
#include <stdio.h>
#include <string.h>

#include <kbdpanel/kbdpanel.h>

static int traces, whole;

static void on_trace(void *context, int type, const uint8_t *bytes, size_t size)
{
    void *frames[64];
    int count = backtrace(frames, 64);
    Dl_info place;

    (void)context;
    (void)type;
    (void)bytes;
    (void)size;
    traces++;
    for (int i = 0; i < count; i++)
        whole += dladdr(frames[i], &place) && place.dli_sname && !strcmp(place.dli_sname, "main");
}

int main(void)
{
    struct kbdpanel *panel;

    if (kbdpanel_open(&panel, "sim:", NULL))
        return 1;
    kbdpanel_on_trace(panel, on_trace, NULL);
    kbdpanel_echo(panel, NULL, 0);
    kbdpanel_close(panel);
    printf("%d of %d backtraces reach main\n", whole, traces);
    return traces && whole == traces ? 0 : 1;
}
