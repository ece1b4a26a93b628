/*
 * Lines for `till --control`, among keys and faults: a byte from F0 on is a fault, and one from 80
 * on a key. A refused line changes nothing, a sale is what the glass shows, and one is pending at
 * a time.
 */
#include "commands/dialogue.h"
#include "fuzz.h"

static struct kbdpanel_sim *sim;
static struct dialogue dialogue;
static uint8_t till_storage[KBDPANEL_TILL_STORAGE_SIZE];

static void run(int timeout_ms)
{
    char total[KBDPANEL_AMOUNT_TEXT_SIZE];
    struct kbdpanel_sim_view view;
    int64_t value;
    int news;

    while ((news = kbdpanel_till_next(dialogue.till, timeout_ms, &value))) {
        CHECK(news > 0);
        if (news != KBDPANEL_TILL_PAY && news != KBDPANEL_TILL_REFUND)
            continue;
        kbdpanel_sim_look(sim, &view);
        kbdpanel_amount_format(value, total, sizeof(total));
        CHECK(value > 0 && !strcmp(view.text, total) && !dialogue.pending);
        dialogue.pending = true;
    }
}

static void obey(const uint8_t *data, size_t size)
{
    uint8_t before[sizeof(till_storage)];
    char *line = as_text(data, size);
    bool pending = dialogue.pending;

    memcpy(before, till_storage, sizeof(before));
    if (dialogue_obey(&dialogue, line))
        CHECK(!memcmp(before, till_storage, sizeof(before)) && dialogue.pending == pending);
    else if (dialogue.pending != pending)
        CHECK(strstr(line, "paid") || strstr(line, "failed") || strstr(line, "cancelled"));
    free(line);
}

static void happen(uint8_t what)
{
    static const char *const faults[] = {"cut=to-keypad", "cut=from-keypad", "unplugged=1",
                                         "status=1", "cut=none&unplugged=0&status=0"};

    if (what < 0xF0)
        kbdpanel_sim_press(sim, what % KBDPANEL_KEY_COUNT);
    else if (what - 0xF0U < sizeof(faults) / sizeof(faults[0]))
        kbdpanel_sim_configure(sim, faults[what - 0xF0]);
    else if (what == 0xFF)
        kbdpanel_sim_advance(sim, 3000000);
    else
        run(100 * (what - 0xF4));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t storage[KBDPANEL_STORAGE_SIZE];
    struct kbdpanel_transport cable;
    struct kbdpanel *panel;

    dialogue = (struct dialogue){0};
    CHECK(!kbdpanel_sim_new(&sim, size % 2 ? "keypad=jk165" : NULL));
    kbdpanel_sim_get_transport(sim, &cable);
    CHECK(!kbdpanel_init(&panel, storage, sizeof(storage), &cable, NULL));
    CHECK(!kbdpanel_till_init(&dialogue.till, till_storage, sizeof(till_storage), panel));
    kbdpanel_till_allow_refunds(dialogue.till, 1);
    run(10);

    for (size_t at = 0, start = 0; at < size; at++) {
        if (at == start && data[at] >= 0x80) {
            happen(data[start++]);
        } else if (data[at] == '\n') {
            obey(data + start, at - start);
            start = at + 1;
        }
        run(0);
    }
    kbdpanel_till_close(dialogue.till);
    kbdpanel_close(panel);
    kbdpanel_sim_free(sim);
    return 0;
}
