/* A TM1650 front panel on a Linux board: `chip_clock /dev/i2c-1` shows the time and reads keys. */
#include <stdio.h>
#include <time.h>

#include <kbdpanel/kbdpanel.h>

static int show_time(const struct kbdpanel_bus *bus)
{
    struct kbdpanel_chip chip;
    struct kbdpanel_glass glass;
    uint8_t ram[4] = {0};
    uint32_t keys = 0;
    char text[8];
    time_t now = time(NULL);

    strftime(text, sizeof(text), "%H.%M", localtime(&now));
    kbdpanel_glass_init(&glass, KBDPANEL_WIRING_TM1650, 4);
    int err = kbdpanel_glass_set_text(&glass, ram, sizeof(ram), text, KBDPANEL_ALIGN_RIGHT);
    if (!err)
        err = kbdpanel_chip_start(&chip, KBDPANEL_TM1650, KBDPANEL_MODE_DEFAULT, bus);
    if (!err)
        err = kbdpanel_chip_write(&chip, 0, ram, sizeof(ram));
    /* The chip needs two scans to see even a key that is already down. Give it a second or two. */
    while (!err && !keys && difftime(time(NULL), now) < 2)
        err = kbdpanel_chip_read_keys(&chip, &keys);
    if (!err)
        printf("showing %s; keys %07lX\n", text, (unsigned long)keys);
    return err;
}

int main(int argc, char **argv)
{
    struct kbdpanel_bus bus;

    if (argc != 2) {
        fprintf(stderr, "usage: chip_clock /dev/i2c-N\n");
        return 2;
    }
    int err = kbdpanel_bus_open_i2c(&bus, argv[1]);
    if (!err) {
        err = show_time(&bus);
        kbdpanel_bus_close(&bus);
    }
    if (err)
        fprintf(stderr, "chip_clock: %s\n", kbdpanel_strerror(err));
    return err ? 1 : 0;
}
