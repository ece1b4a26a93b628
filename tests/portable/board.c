/*
 * Just enough board for examples/firmware.c to link: a made-up UART and timer. The image is never
 * run; the same state machine is, in every unit test.
 */
#include <stdbool.h>
#include <stdint.h>

static volatile struct {
    uint32_t readable, writable, data, milliseconds;
    int64_t charged;
} registers;

int board_uart_get(void)
{
    return registers.readable ? (uint8_t)registers.data : -1;
}

bool board_uart_put(uint8_t byte)
{
    if (!registers.writable)
        return false;
    registers.data = byte;
    return true;
}

uint32_t board_milliseconds(void)
{
    return registers.milliseconds;
}

bool board_charge(int64_t fen)
{
    registers.charged = fen;
    return true;
}
