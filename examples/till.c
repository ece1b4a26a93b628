/* A whole till: `till PORT` prints each sale. */
#include <signal.h>
#include <stdio.h>

#include <kbdpanel/kbdpanel.h>

/* Your payment code; it may take a minute. It has three results: KBDPANEL_PAID, KBDPANEL_FAILED
 * if you know that no money moved, and KBDPANEL_UNKNOWN for all else, such as a timeout. */
static int charge(int64_t fen)
{
    if (printf("charge %lld fen\n", (long long)fen) < 0)
        return KBDPANEL_FAILED;
    return fflush(stdout) ? KBDPANEL_UNKNOWN : KBDPANEL_PAID;
}

static volatile sig_atomic_t stopping;

static void stop(int number) /* A charge that is running still gets its result. */
{
    stopping = number;
}

int main(int argc, char **argv)
{
    struct kbdpanel_till *till = NULL;
    int64_t fen;

    if (argc != 2) {
        fputs("usage: till PORT\n", stderr);
        return 2;
    }
    signal(SIGINT, stop);
    signal(SIGTERM, stop);
    int got = kbdpanel_till_open(&till, argv[1], "labels=1");
    while (got >= 0 && !stopping)
        if ((got = kbdpanel_till_next(till, 250, &fen)) == KBDPANEL_TILL_PAY)
            kbdpanel_till_finish(till, charge(fen));
    if (got < 0)
        fprintf(stderr, "till: %s\n", kbdpanel_strerror(got));
    kbdpanel_till_close(till);
    return got < 0;
}
