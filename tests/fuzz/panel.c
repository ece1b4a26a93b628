/*
 * The input is a list of things that happen to a panel. Whatever they are, a key is delivered only
 * if its report was on the line, none goes down twice, and afterwards the glass comes right.
 */
#include "fuzz.h"

static struct {
    struct kbdpanel_transport cable;
    uint8_t line[16 * INPUT_MAX];
    size_t written, read;
    bool down[256];
    int replies_due;
} world;

static int read_line(void *context, uint8_t *bytes, size_t capacity)
{
    size_t size = world.written - world.read < capacity ? world.written - world.read : capacity;

    memcpy(bytes, world.line + world.read, size);
    world.read += size;
    return size ? (int)size : world.cable.read(context, bytes, capacity);
}

static void on_event(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    uint8_t report[] = {0, 0, (uint8_t)event->state, (uint8_t)event->code, 0x03};

    (void)panel;
    (void)context;
    if (event->state >= 0)
        CHECK(memmem(world.line, world.written, report, sizeof(report)));
    if (event->type == KBDPANEL_EVENT_KEY_DOWN)
        CHECK(event->state >= 0 && !world.down[event->code]);
    if (event->code >= 0)
        world.down[event->code] = event->type != KBDPANEL_EVENT_KEY_UP;
    if (event->type == KBDPANEL_EVENT_OFFLINE && event->error == KBDPANEL_ERR_TIMEOUT)
        CHECK(!memchr(world.down, true, sizeof(world.down)));
    if (event->type == KBDPANEL_EVENT_REPLY)
        CHECK(world.replies_due--);
}

static void run(struct kbdpanel *panel, uint32_t milliseconds)
{
    uint32_t end = world.cable.now(world.cable.context) + milliseconds;

    while (world.cable.now(world.cable.context) < end)
        CHECK(kbdpanel_poll(panel, (int)(end - world.cable.now(world.cable.context))) >= 0);
}

static void happen(struct kbdpanel *panel, int what, const uint8_t *data, size_t size)
{
    struct kbdpanel_display display = {0};
    uint8_t body[4] = {0, 0, data[0] & 1, data[size - 1]};
    struct kbdpanel_frame frames[] = {
        {data[0], data[size > 1], data + size / 2, size - size / 2},
        {data[size / 2], data[0] & 2 ? 0x16 : 0xA3, body, sizeof(body)},
    };

    if (what == 0) {
        memcpy(world.line + world.written, data, size);
        world.written += size;
    } else if (what <= 2) {
        world.written +=
            (size_t)kbdpanel_frame_encode(&frames[what - 1], world.line + world.written, 128);
    } else if (what == 3) {
        run(panel, 1 + 8U * data[0]);
    } else if (what == 4) {
        kbdpanel_display_set_amount(&display, data[0]);
        CHECK(!kbdpanel_show(panel, &display));
    } else if (what <= 6) {
        world.replies_due += !kbdpanel_submit(
            panel, what == 5 ? KBDPANEL_CMD_ECHO : KBDPANEL_CMD_SCRIPT, data, size, 0);
    } else {
        kbdpanel_sim_configure(world.cable.context, data[0] & 1 ? "unplugged=1" : "unplugged=0");
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t storage[KBDPANEL_STORAGE_SIZE];
    struct kbdpanel_display display = {0};
    struct kbdpanel_sim_view view;
    struct kbdpanel_sim *sim;
    struct kbdpanel *panel;

    world.written = world.read = 0;
    memset(world.down, 0, sizeof(world.down));
    CHECK(!kbdpanel_sim_new(&sim, "mute=1"));
    kbdpanel_sim_get_transport(sim, &world.cable);
    struct kbdpanel_transport transport = world.cable;
    transport.read = read_line;
    CHECK(
        !kbdpanel_init(&panel, storage, sizeof(storage), &transport, "long-press=300&repeat=500"));
    kbdpanel_on_event(panel, on_event, NULL);

    for (size_t at = 0, length; at + (length = at < size ? 1U + (data[at] >> 3) : 0) < size;
         at += 1 + length)
        happen(panel, data[at] & 7, data + at + 1, length);

    run(panel, 1);
    kbdpanel_sim_configure(sim, "mute=0&unplugged=0");
    kbdpanel_display_set_amount(&display, 99999);
    kbdpanel_show(panel, &display);
    run(panel, 3000);
    kbdpanel_sim_look(sim, &view);
    CHECK(!strcmp(view.text, "999.99") && kbdpanel_is_online(panel) && !world.replies_due);
    kbdpanel_close(panel);
    kbdpanel_sim_free(sim);
    return 0;
}
