/* Plans the script that changes one image into another. It runs the TM1721 driver on a bus that
 * only records the script. */
#include "chip/chip.h"
#include "display/display.h"

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is kbdp_script_fn */
static int keep(void *context, const struct kbdpanel_script *script, uint8_t *read, size_t size)
{
    (void)read;
    (void)size;
    *(struct kbdpanel_script *)context = *script;
    return 0;
}

static int record(const struct kbdpanel_bus *bus, const struct kbdpanel_transfer *transfers,
                  size_t count)
{
    return kbdp_script_bus_run(bus, transfers, count, keep);
}

/* Some firmware may read the RAM bytes from a fixed place in this script. So nothing else in the
 * script ever changes. */
static void plan_fixed(const struct kbdp_image *to, struct kbdpanel_script *script)
{
    static const uint8_t before[] = {0x29, 0x01, 0xC0, 0x27, 0x01, 0x01, 0x2A,
                                     0x01, 0x64, 0x29, 0x01, 0x40, 0x27, 0x01,
                                     0x01, 0x2A, 0x01, 0x64, 0x29, 0x0D, 0xC0};
    static const uint8_t after[] = {0x27, 0x01, 0x01, 0x2A, 0x01, 0x64,
                                    0x29, 0x01, 0x97, 0x2A, 0x01, 0x64};
    uint8_t *ram = script->bytes + sizeof(before);

    *script = (struct kbdpanel_script){.size = sizeof(before) + sizeof(to->ram) + sizeof(after)};
    memcpy(script->bytes, before, sizeof(before));
    if (!to->off)
        memcpy(ram, to->ram, sizeof(to->ram));
    memcpy(ram + sizeof(to->ram), after, sizeof(after));
}

bool kbdp_display_plan(const struct kbdp_keypad *keypad, const struct kbdp_image *from,
                       const struct kbdp_image *to, struct kbdpanel_script *script)
{
    struct kbdpanel_bus bus = {.run = record, .context = script};
    struct kbdpanel_chip chip = {
        .bus = &bus,
        .model = KBDPANEL_TM1721,
        .mode = KBDPANEL_TM1721_KEYS_4,
        .power = to->off ? KBDPANEL_POWER_OFF : KBDPANEL_POWER_ON,
        .level = (uint8_t)(KBDP_CHIP_LEVEL_MAX - (to->dimming & KBDP_CHIP_LEVEL_MAX)),
    };
    size_t first = 0;
    size_t end = sizeof(to->ram);

    if (keypad->fixed_script) {
        plan_fixed(to, script);
        return true;
    }
    if (!from || from->off != to->off || from->dimming != to->dimming) {
        memcpy(chip.ram, to->ram, end);
        kbdp_chip_refresh(&chip, end);
        return true;
    }
    /* All changed bytes are sent in one write. A second write would cost 9 more bytes, and no two
     * visible bytes have more than 9 bytes between them. */
    while (from->ram[first] == to->ram[first])
        first++;
    while (from->ram[end - 1] == to->ram[end - 1])
        end--;
    kbdpanel_chip_write(&chip, first, to->ram + first, end - first);
    return false;
}
