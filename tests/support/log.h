/* Events as one line of words: "online +5 -5 lost offline". */
#ifndef TEST_LOG_H
#define TEST_LOG_H

#include "support/check.h"

struct log {
    char text[16384];
    struct kbdpanel_event last;
    struct kbdpanel_reply reply;
};

static inline void log_event(void *context, struct kbdpanel *panel,
                             const struct kbdpanel_event *event)
{
    static const char *const words[] = {"+",           "-",     "lost",    "online", "offline",
                                        "show-failed", "long:", "repeat:", "reply"};
    struct log *log = context;
    size_t length = strlen(log->text);

    (void)panel;
    snprintf(log->text + length, sizeof(log->text) - length, "%s%s%s", length ? " " : "",
             words[event->type - KBDPANEL_EVENT_KEY_DOWN],
             event->code < 0 ? "" : kbdpanel_key_name(event->key));
    log->last = *event;
    if (event->reply)
        log->reply = *event->reply;
}

/* Compares, and starts afresh. */
#define assert_log(log, expected)                                                                  \
    do {                                                                                           \
        assert_string_equal((log).text, expected);                                                 \
        (log).text[0] = '\0';                                                                      \
    } while (0)

#endif
