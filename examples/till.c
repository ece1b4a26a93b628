/* A whole till: `till PORT` prints each sale. */
#include <stdio.h>

#include <kbdpanel/kbdpanel.h>

static bool charge(int64_t fen) /* your payment code; it may take a minute */
{
    return printf("charge %lld fen\n", (long long)fen) > 0 && !fflush(stdout);
}

int main(int argc, char **argv)
{
    struct kbdpanel_till *till = NULL;
    int64_t fen;

    if (argc != 2) {
        fputs("usage: till PORT\n", stderr);
        return 2;
    }
    int got = kbdpanel_till_open(&till, argv[1], NULL);
    while (got >= 0)
        if ((got = kbdpanel_till_next(till, -1, &fen)) == KBDPANEL_TILL_PAY)
            kbdpanel_till_finish(till, charge(fen) ? KBDPANEL_PAID : KBDPANEL_FAILED);
    fprintf(stderr, "till: %s\n", kbdpanel_strerror(got));
    kbdpanel_till_close(till);
    return 1;
}
