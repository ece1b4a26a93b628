/*
 * Linked into a payment example, this kills it at step $KILL_AT, and gives it the test's clock.
 * A step is whatever changes the journal, the service or the sale. Asking the same thing again,
 * and getting the same answer, is not another step.
 */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include <kbdpanel/till.h>

#include "../../examples/payments.h"

#define WRAP(type, name, ...)                                                                      \
    type __real_##name(__VA_ARGS__);                                                               \
    type __wrap_##name(__VA_ARGS__)

static uint8_t last_event;

static int setting(const char *name)
{
    const char *text = getenv(name);

    return text ? (int)strtol(text, NULL, 10) : 0;
}

static int step(int result)
{
    static int steps;

    if (++steps == setting("KILL_AT"))
        raise(SIGKILL);
    return result;
}

/* It tells the test the till's last event, and is told the time. */
int64_t __wrap_payments_now(void)
{
    int fd = setting("CLOCK_FD");
    int64_t now;
    ssize_t size;

    if (write(fd, &last_event, 1) != 1)
        abort();
    while ((size = read(fd, &now, sizeof(now))) < 0 && errno == EINTR)
        ; /* Some tests send the example a signal. */
    if (size != sizeof(now))
        abort();
    return now;
}

WRAP(int, kbdpanel_till_next, struct kbdpanel_till *till, int timeout_ms, int64_t *value)
{
    int got = __real_kbdpanel_till_next(till, timeout_ms / 4, value); /* Time flies here. */

    last_event = (uint8_t)got;
    return got == KBDPANEL_TILL_PAY ? step(got) : got;
}

WRAP(int, kbdpanel_till_hold, struct kbdpanel_till *till, int kind, int64_t fen)
{
    return step(__real_kbdpanel_till_hold(till, kind, fen));
}

WRAP(int, kbdpanel_till_finish, struct kbdpanel_till *till, int result)
{
    return step(__real_kbdpanel_till_finish(till, result));
}

WRAP(enum answer, payments_answer, struct request *request, bool timed_out)
{
    static char last_verb;
    static enum answer last_answer;
    enum answer answer = __real_payments_answer(request, timed_out);

    if (request->sent && request->line[0] != last_verb) {
        last_verb = request->line[0];
        step(0);
    }
    if (answer != ANSWER_NOT_YET && answer != last_answer) {
        last_answer = answer;
        step(0);
    }
    return answer;
}

WRAP(int, rename, const char *from, const char *to)
{
    step(0);
    return step(__real_rename(from, to));
}
