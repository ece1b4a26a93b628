/* `windows_threads PORT`: a panel outlives the threads that used it, and a close frees the port. */
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

#include <kbdpanel/kbdpanel.h>

static struct kbdpanel *panel;

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    printf("failed: %s\n", what);
    exit(1);
}

static void echo(void)
{
    static const uint8_t longest[KBDPANEL_PAYLOAD_MAX];

    require(!kbdpanel_echo(panel, longest, sizeof(longest)), "echo");
}

/* Leaves a read waiting, which Windows aborts as the thread exits. */
static DWORD WINAPI open_and_echo(void *port)
{
    require(!kbdpanel_open(&panel, port, "margin=20000&retries=0&refresh=0"), "open");
    echo();
    return 0;
}

static void run_round(char *port)
{
    struct kbdpanel_watch watch;
    HANDLE thread = CreateThread(NULL, 0, open_and_echo, port, 0, NULL);

    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
    echo();
    require(!kbdpanel_count(panel, KBDPANEL_COUNT_RECONNECTS), "no reconnect");

    require(kbdpanel_poll(panel, 0) >= 0 && !kbdpanel_get_watch(panel, &watch), "watch");
    require(watch.count == 2 && WaitForSingleObject((HANDLE)watch.handles[1], 0) == WAIT_TIMEOUT,
            "a quiet port lets an event loop sleep");
    kbdpanel_close(panel);
}

int main(int argc, char **argv)
{
    require(argc == 2, "usage");
    for (int round = 0; round < 20; round++)
        run_round(argv[1]);
    puts("passed");
    return 0;
}
