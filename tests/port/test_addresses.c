/* A name with two addresses, of which this computer can use only one. No real look-up is made. */
#include <netdb.h>
#include <netinet/in.h>

#include "support/hosted.h"

static struct log events;
static struct sockaddr_in loopback = {.sin_family = AF_INET};
/* socket() refuses this family, as it refuses AF_INET6 where IPv6 is off. */
static struct sockaddr_in unusable = {.sin_family = AF_UNSPEC};
static struct sockaddr_in *answers[2];

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved */
int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints,
                struct addrinfo **found)
{
    static struct addrinfo list[2] = {{.ai_next = &list[1]}};

    (void)host;
    (void)service;
    (void)hints;
    for (size_t i = 0; i < COUNT(list); i++) {
        list[i].ai_addr = (struct sockaddr *)answers[i];
        list[i].ai_addrlen = sizeof(*answers[i]);
    }
    *found = list;
    return 0;
}

void freeaddrinfo(struct addrinfo *list)
{
    (void)list;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* Returns a socket that has a port on loopback, and refuses connections until it listens. */
static int reserve_port(char *port, size_t capacity)
{
    int server = socket(AF_INET, SOCK_STREAM, 0);
    socklen_t size = sizeof(loopback);

    loopback.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    loopback.sin_port = 0;
    assert_ok(bind(server, (struct sockaddr *)&loopback, size));
    assert_ok(getsockname(server, (struct sockaddr *)&loopback, &size));
    snprintf(port, capacity, "tcp:keypad.test:%u", ntohs(loopback.sin_port));
    return server;
}

TEST(a_server_that_is_down_is_awaited_whichever_address_comes_last)
{
    for (size_t usable = 0; usable < COUNT(answers); usable++) {
        struct kbdpanel_watch watch = {0};
        struct kbdpanel *panel = NULL;
        char port[64];
        int server = reserve_port(port, sizeof(port));

        answers[usable] = &loopback;
        answers[!usable] = &unusable;
        assert_int_equal(kbdpanel_open(&panel, port, NULL), KBDPANEL_ERR_CONNECT);
        assert_int_equal(kbdpanel_os_error(NULL), ECONNREFUSED);

        panel = open_logged(port, "await-port=1", &events);
        await_log(panel, events, "lost offline");
        assert_ok(listen(server, 1));
        while (watch.count < 2) { /* the second handle is the connection */
            assert_true(kbdpanel_poll(panel, 10) >= 0);
            assert_ok(kbdpanel_get_watch(panel, &watch));
        }
        kbdpanel_close(panel);
        close(server);
    }
}

TEST(a_name_with_no_usable_address_fails_at_once)
{
    struct kbdpanel *panel = NULL;

    answers[0] = answers[1] = &unusable;
    assert_int_equal(kbdpanel_open(&panel, "tcp:keypad.test:1", "await-port=1"), KBDPANEL_ERR_IO);
    assert_int_equal(kbdpanel_os_error(NULL), EAFNOSUPPORT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_server_that_is_down_is_awaited_whichever_address_comes_last),
        cmocka_unit_test(a_name_with_no_usable_address_fails_at_once),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
