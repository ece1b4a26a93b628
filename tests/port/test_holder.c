/* Another process has the port open, and has taken no lock. */
#include <sys/socket.h>
#include <sys/wait.h>

#include "support/hosted.h"

static int try_open(const char *port)
{
    struct kbdpanel *panel = NULL;
    int err = kbdpanel_open(&panel, port, NULL);

    kbdpanel_close(panel);
    return err;
}

static int open_while_held(const char *port, int master, bool with_master)
{
    int line[2];
    char byte = 0;

    assert_ok(socketpair(AF_UNIX, SOCK_STREAM, 0, line));
    pid_t holder = fork();
    close(line[!holder]);
    if (!holder) {
        if (!with_master)
            close(master);
        _exit(open(port, O_RDWR | O_NOCTTY) < 0 || write(line[0], &byte, 1) != 1 ||
              read(line[0], &byte, 1) != 0);
    }
    assert_int_equal(read(line[1], &byte, 1), 1);
    int err = try_open(port);
    close(line[1]);
    assert_int_equal(waitpid(holder, NULL, 0), holder);
    return err;
}

TEST(a_port_is_in_use_while_another_process_has_it_unless_that_is_the_far_end)
{
    char port[64];
    int master = open_pty(port, sizeof(port));

    assert_int_equal(open_while_held(port, master, false), KBDPANEL_ERR_IN_USE);
    assert_ok(try_open(port));
    assert_ok(open_while_held(port, master, true));
    close(master);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_port_is_in_use_while_another_process_has_it_unless_that_is_the_far_end),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
