/* For tests on real descriptors. They wait for what must happen, however long it takes. */
#ifndef TEST_HOSTED_H
#define TEST_HOSTED_H

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "support/log.h"
#include "support/peer.h"

static inline int count_descriptors(void)
{
    int count = 0;

    for (int fd = 0; fd < 1024; fd++)
        count += fcntl(fd, F_GETFD) >= 0;
    return count;
}

static inline struct kbdpanel *open_logged(const char *port, const char *settings, struct log *log)
{
    struct kbdpanel *panel = NULL;

    assert_ok(kbdpanel_open(&panel, port, settings));
    log->text[0] = '\0';
    kbdpanel_on_event(panel, log_event, log);
    return panel;
}

#define await_log(panel, log, expected)                                                            \
    do {                                                                                           \
        while (strlen((log).text) < strlen(expected) && kbdpanel_poll(panel, 20000) > 0)           \
            ;                                                                                      \
        assert_log(log, expected);                                                                 \
    } while (0)

static inline void show_text(struct kbdpanel *panel, const char *text)
{
    struct kbdpanel_display display = picture(text);

    assert_ok(kbdpanel_show(panel, &display));
    assert_ok(kbdpanel_flush(panel));
}

#define assert_peer_shows(peer, expected)                                                          \
    do {                                                                                           \
        struct kbdpanel_sim_view view = peer_look(peer);                                           \
        assert_string_equal(view.text, expected);                                                  \
    } while (0)

#endif
