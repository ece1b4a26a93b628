/*
 * Just enough of an nRF51 for examples/firmware.c to run on QEMU's micro:bit. A charge is printed
 * through semihosting, with the most stack that has been used.
 */
#include <stdbool.h>
#include <stdint.h>

#include <kbdpanel/till.h>

/* NOLINTNEXTLINE(performance-no-int-to-ptr) */
#define REGISTER(address) (*(volatile uint32_t *)(address))
#define UART(offset) REGISTER(0x40002000 + (offset))
#define TIMER(offset) REGISTER(0x40008000 + (offset))

enum {
    START_RX = 0x000,
    START_TX = 0x008,
    RX_READY = 0x108,
    TX_READY = 0x11C,
    ENABLE = 0x500,
    RXD = 0x518,
    TXD = 0x51C
};
enum {
    START = 0x000,
    CAPTURE = 0x040,
    BIT_MODE = 0x508,
    PRESCALER = 0x510,
    CAPTURED = 0x540
};

/* From microbit.ld. QEMU zeroes RAM, and there is no data to copy. */
extern uint32_t stack_bottom[], stack_top[];

int main(void);
void semihost_print(const char *text);

int board_uart_get(void)
{
    if (!UART(RX_READY))
        return -1;
    UART(RX_READY) = 0;
    return (uint8_t)UART(RXD);
}

bool board_uart_put(uint8_t byte)
{
    static bool sending;

    if (sending && !UART(TX_READY))
        return false;
    sending = true;
    UART(TX_READY) = 0;
    UART(TXD) = byte;
    return true;
}

uint32_t board_milliseconds(void)
{
    static uint32_t counted_us;
    static uint32_t milliseconds;

    TIMER(CAPTURE) = 1;
    uint32_t passed = (TIMER(CAPTURED) - counted_us) / 1000;
    counted_us += 1000 * passed;
    return milliseconds += passed;
}

static void print(const char *label, uint32_t number)
{
    char text[12] = {[10] = '\n'};
    char *digit = text + 10;

    do
        *--digit = (char)('0' + number % 10);
    while (number /= 10);
    semihost_print(label);
    semihost_print(digit);
}

int board_charge(int64_t fen)
{
    const uint32_t *used = stack_bottom;

    while (!*used)
        used++;
    print("charge ", (uint32_t)fen);
    print("stack ", (uint32_t)((uintptr_t)stack_top - (uintptr_t)used));
    return KBDPANEL_PAID;
}

void reset(void)
{
    UART(ENABLE) = 4;
    UART(START_RX) = UART(START_TX) = 1;
    TIMER(BIT_MODE) = 3;  /* 32 bits */
    TIMER(PRESCALER) = 4; /* 1 MHz */
    TIMER(START) = 1;
    main();
}
