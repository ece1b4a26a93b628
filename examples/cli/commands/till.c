/* till: amount entry, and a line for each sale. */
#include "commands/commands.h"
#include "commands/listener.h"
#include "text/output.h"

enum {
    RECEIPT_MS = 3000
};

struct till {
    struct listener listener;
    struct kbdpanel_entry entry;
};

static void show_entry(struct kbdpanel *panel, const struct kbdpanel_entry *entry)
{
    struct kbdpanel_display display = {0};

    kbdpanel_entry_draw(entry, &display);
    kbdpanel_show(panel, &display);
}

static void hand_over(const struct session *session, const char *what, int64_t fen)
{
    struct kbdpanel_display receipt = {0};
    char amount[KBDPANEL_AMOUNT_TEXT_SIZE];

    kbdpanel_display_set_amount(&receipt, fen);
    kbdpanel_show_message(session->panel, &receipt, RECEIPT_MS);
    kbdpanel_amount_format(fen, amount, sizeof(amount));
    if (session->options->json)
        print_line("{\"event\":\"%s\",\"amount\":\"%s\",\"fen\":%lld}", what, amount,
                   (long long)fen);
    else
        print_line("%s %s", what, amount);
}

static void on_till(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct till *till = context;
    struct listener *listener = &till->listener;
    int64_t fen = 0;

    if (!listener->left)
        return;
    int before = kbdpanel_entry_error(&till->entry);
    int action = kbdpanel_entry_feed(&till->entry, event, &fen);
    int error = kbdpanel_entry_error(&till->entry);
    bool sale = action == KBDPANEL_ACTION_PAY || action == KBDPANEL_ACTION_REFUND;

    session_report(&listener->session, event);
    if (error && error != before)
        complain(0, "%s", kbdpanel_strerror(error));
    if (sale) {
        hand_over(&listener->session, action == KBDPANEL_ACTION_PAY ? "pay" : "refund", fen);
        listener_count(listener);
    }
    show_entry(panel, &till->entry);
    /* The last amount makes way for the next sale at once. */
    if (error || (event->type == KBDPANEL_EVENT_KEY_DOWN && event->key < KBDPANEL_KEY_SETTINGS))
        kbdpanel_show_message(panel, NULL, 0);
}

int run_till(const struct options *options)
{
    struct till till = {.listener = {session_open(options), options->count}};
    const struct session *session = &till.listener.session;
    struct kbdpanel *panel = session->panel;

    kbdpanel_entry_init(&till.entry, options->limit);
    show_entry(panel, &till.entry);
    int err = kbdpanel_flush(panel);
    if (!err)
        err = listener_run(&till.listener, on_till, &till);
    if (err)
        return session_status(session, err);
    /* The sales have been handed over, so a glass that fails now is only worth a message. */
    session_status(session, kbdpanel_flush(panel));
    return 0;
}
