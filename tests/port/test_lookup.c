/* A stand-in for glibc's resolver. No real look-up is made. */
#include <netdb.h>
#include <netinet/in.h>

#include "support/hosted.h"

static struct log events;
static struct {
    unsigned blocking, started, lists;
    struct gaicb *latest;
} resolver;

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved */
int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints,
                struct addrinfo **found)
{
    (void)host;
    (void)service;
    (void)hints;
    (void)found;
    resolver.blocking++;
    return EAI_AGAIN;
}

int getaddrinfo_a(int mode, struct gaicb *requests[], int count, struct sigevent *notice)
{
    assert_true(mode == GAI_NOWAIT && count == 1 && !notice);
    resolver.started++;
    resolver.latest = requests[0];
    resolver.latest->__return = EAI_INPROGRESS;
    return 0;
}

int gai_error(struct gaicb *request)
{
    return request->__return;
}

void freeaddrinfo(struct addrinfo *list)
{
    (void)list;
    resolver.lists--;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

static void answer_with_loopback(struct gaicb *request)
{
    static struct sockaddr_in address = {.sin_family = AF_INET};
    static struct addrinfo list = {.ai_addr = (void *)&address, .ai_addrlen = sizeof(address)};

    assert_string_equal(request->ar_name, "keypad.test");
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    request->ar_result = &list;
    request->__return = 0;
    resolver.lists++;
}

static struct gaicb *await_lookup(struct kbdpanel *panel)
{
    for (unsigned started = resolver.started; resolver.started == started;)
        assert_true(kbdpanel_poll(panel, 10) >= 0);
    return resolver.latest;
}

TEST(a_name_that_does_not_resolve_fails_the_open)
{
    struct kbdpanel *panel = NULL;

    assert_int_equal(kbdpanel_open(&panel, "tcp:keypad.test:1", NULL), KBDPANEL_ERR_NOT_FOUND);
    assert_int_equal(resolver.started, 0);
}

TEST(await_port_waits_for_the_name_and_poll_never_waits_for_the_resolver)
{
    struct peer peer;
    char port[96];

    peer_start(&peer, true, NULL);
    snprintf(port, sizeof(port), "tcp:keypad.test%s?await-port=1", strrchr(peer.port, ':'));
    struct kbdpanel *panel = open_logged(port, "margin=5000", &events);
    resolver.blocking = resolver.started = 0;
    await_log(panel, events, "lost offline");

    await_lookup(panel)->__return = EAI_NONAME;
    struct gaicb *slow = await_lookup(panel);
    assert_int_equal(kbdpanel_poll(panel, 500), 0);
    assert_int_equal(kbdpanel_echo(panel, NULL, 0), KBDPANEL_ERR_DISCONNECTED);
    answer_with_loopback(slow);
    await_log(panel, events, "online");
    show_text(panel, "12.50");
    assert_peer_shows(&peer, "12.50");

    assert_int_equal(resolver.blocking, 0);
    assert_int_equal(resolver.started, 2);
    assert_int_equal(resolver.lists, 0);
    kbdpanel_close(panel);
    peer_stop(&peer);
}

TEST(close_does_not_wait_for_a_lookup_which_is_freed_after_it_ends)
{
    struct kbdpanel *panel = open_logged("tcp:keypad.test:1", "await-port=1", &events);
    struct gaicb *abandoned = await_lookup(panel);

    kbdpanel_close(panel);
    answer_with_loopback(abandoned);
    panel = open_logged("tcp:keypad.test:1", "await-port=1", &events);
    await_lookup(panel)->__return = EAI_AGAIN;
    kbdpanel_close(panel);
    assert_int_equal(resolver.lists, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_name_that_does_not_resolve_fails_the_open),
        cmocka_unit_test(await_port_waits_for_the_name_and_poll_never_waits_for_the_resolver),
        cmocka_unit_test(close_does_not_wait_for_a_lookup_which_is_freed_after_it_ends),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
