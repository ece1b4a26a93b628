/* keys and till: the commands that listen. */
#include "cli.h"

enum {
    RECEIPT_MS = 3000
};

struct listener {
    int left; /* results to go; below 0 for no end */
    struct kbdpanel_entry entry;
};

static void count_result(struct listener *listener)
{
    listener->left -= listener->left > 0;
}

/* A pulled cable is reported, and waited out. */
static int listen_to(struct kbdpanel *panel, kbdpanel_event_fn callback, struct listener *listener)
{
    int err = 0;

    kbdpanel_on_event(panel, callback, listener);
    while (listener->left && err >= 0)
        err = kbdpanel_poll(panel, -1);
    return err < 0 && listener->left ? err : 0;
}

static void on_key(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct listener *listener = context;
    const char *edge = event->type == KBDPANEL_EVENT_KEY_DOWN ? "down" : "up";
    const char *name = kbdpanel_key_name(event->key);

    (void)panel;
    if (!listener->left)
        return;
    print_trouble(event);
    if (event->type != KBDPANEL_EVENT_KEY_DOWN && event->type != KBDPANEL_EVENT_KEY_UP)
        return;
    if (options.json)
        print_line("{\"event\":\"%s\",\"key\":\"%s\",\"code\":%d,\"state\":%d}", edge, name,
                   event->code, event->state);
    else if (event->key == KBDPANEL_KEY_UNKNOWN)
        print_line("%s %s-%02X", edge, name, (unsigned)event->code);
    else
        print_line("%s %s", edge, name);
    count_result(listener);
}

int run_keys(void)
{
    struct listener listener = {.left = options.count};

    return panel_status(listen_to(open_panel(), on_key, &listener));
}

static void show_entry(struct kbdpanel *panel, const struct kbdpanel_entry *entry)
{
    struct kbdpanel_display display = {0};

    kbdpanel_entry_draw(entry, &display);
    kbdpanel_show(panel, &display);
}

static void hand_over(struct kbdpanel *panel, const char *what, int64_t fen)
{
    struct kbdpanel_display receipt = {0};
    char amount[KBDPANEL_AMOUNT_TEXT_SIZE];

    kbdpanel_display_set_amount(&receipt, fen);
    kbdpanel_show_message(panel, &receipt, RECEIPT_MS);
    kbdpanel_amount_format(fen, amount, sizeof(amount));
    if (options.json)
        print_line("{\"event\":\"%s\",\"amount\":\"%s\",\"fen\":%lld}", what, amount,
                   (long long)fen);
    else
        print_line("%s %s", what, amount);
}

static void on_till(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct listener *listener = context;
    int64_t fen = 0;

    if (!listener->left)
        return;
    int before = kbdpanel_entry_error(&listener->entry);
    int action = kbdpanel_entry_feed(&listener->entry, event, &fen);
    int error = kbdpanel_entry_error(&listener->entry);
    bool sale = action == KBDPANEL_ACTION_PAY || action == KBDPANEL_ACTION_REFUND;

    print_trouble(event);
    if (error && error != before)
        complain(0, "%s", kbdpanel_strerror(error));
    if (sale) {
        hand_over(panel, action == KBDPANEL_ACTION_PAY ? "pay" : "refund", fen);
        count_result(listener);
    }
    show_entry(panel, &listener->entry);
    /* The last amount makes way for the next sale at once. */
    if (error || (event->type == KBDPANEL_EVENT_KEY_DOWN && event->key < KBDPANEL_KEY_SETTINGS))
        kbdpanel_show_message(panel, NULL, 0);
}

int run_till(void)
{
    struct listener listener = {.left = options.count};
    struct kbdpanel *panel = open_panel();

    kbdpanel_entry_init(&listener.entry, options.limit);
    show_entry(panel, &listener.entry);
    int err = kbdpanel_flush(panel);
    if (!err)
        err = listen_to(panel, on_till, &listener);
    if (err)
        return panel_status(err);
    /* The sales have been handed over, so a glass that fails now is only worth a message. */
    panel_status(kbdpanel_flush(panel));
    return 0;
}
