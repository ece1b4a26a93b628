/* A till on a board with no OS and no heap. The board supplies these four functions. */
#include <kbdpanel/kbdpanel.h>

int board_uart_get(void);          /* the next byte from its receive buffer, or -1 */
bool board_uart_put(uint8_t byte); /* false while its transmitter is full */
uint32_t board_milliseconds(void);
/* It has three results: KBDPANEL_PAID, KBDPANEL_FAILED if you know that no money moved, and
 * KBDPANEL_UNKNOWN for all else, such as a timeout. */
int board_charge(int64_t fen);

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

int main(void)
{
    static const struct kbdpanel_transport uart = {
        .read = uart_read, .write = uart_write, .now = now};
    static uint8_t panel_storage[KBDPANEL_STORAGE_SIZE];
    static uint8_t till_storage[KBDPANEL_TILL_STORAGE_SIZE];
    struct kbdpanel *panel;
    struct kbdpanel_till *till;
    int64_t fen;
    int got;

    if (kbdpanel_init(&panel, panel_storage, sizeof(panel_storage), &uart, "labels=1") ||
        kbdpanel_till_init(&till, till_storage, sizeof(till_storage), panel))
        return 1;
    while ((got = kbdpanel_till_next(till, 0, &fen)) >= 0) {
        if (got == KBDPANEL_TILL_PAY)
            kbdpanel_till_finish(till, board_charge(fen));
        /* The board's other work goes here; it may sleep for kbdpanel_timeout(). */
    }
    return 1;
}
