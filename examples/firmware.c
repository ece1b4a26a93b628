/* A till on a board with no OS and no heap. The board supplies these four functions. */
#include <kbdpanel/kbdpanel.h>

int board_uart_get(void);          /* the next byte from its receive buffer, or -1 */
bool board_uart_put(uint8_t byte); /* false while its transmitter is full */
uint32_t board_milliseconds(void);
void board_charge(int64_t fen);

static int uart_read(void *context, uint8_t *bytes, size_t capacity)
{
    size_t count = 0;
    int byte;

    (void)context;
    while (count < capacity && (byte = board_uart_get()) >= 0)
        bytes[count++] = (uint8_t)byte;
    return (int)count;
}

static int uart_write(void *context, const uint8_t *bytes, size_t size)
{
    size_t count = 0;

    (void)context;
    while (count < size && board_uart_put(bytes[count]))
        count++;
    return (int)count;
}

static uint32_t now(void *context)
{
    (void)context;
    return board_milliseconds();
}

static void on_event(void *entry, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct kbdpanel_display display = {0};
    int64_t fen;

    if (kbdpanel_entry_feed(entry, event, &fen) == KBDPANEL_ACTION_PAY)
        board_charge(fen);
    kbdpanel_entry_draw(entry, &display);
    kbdpanel_show(panel, &display);
}

int main(void)
{
    static const struct kbdpanel_transport uart = {
        .read = uart_read, .write = uart_write, .now = now};
    static uint8_t storage[KBDPANEL_STORAGE_SIZE];
    static struct kbdpanel_entry entry;
    struct kbdpanel *panel;

    if (kbdpanel_init(&panel, storage, sizeof(storage), &uart, "handshake=1"))
        return 1;
    kbdpanel_on_event(panel, on_event, &entry);
    while (kbdpanel_poll(panel, 0) >= 0) {
        /* The board's other work goes here; it may sleep for kbdpanel_timeout(). */
    }
    return 1;
}
