/* The registers of a strobe chip, a byte at a time. */
#include "sim/sim.h"

enum {
    WRITE_RAM,
    WRITE_PWM,
    READ_KEYS,
    READ_SWITCHES,
    FIXED_ADDRESS
};

static const struct {
    uint8_t ram_size, scan_size, mode, control;
} chips[] = {
    [SIM_TM1721] = {16, 3, 0x00, 0x87},
    [SIM_TM1649] = {16, 4, 0x00, 0x80},
    [SIM_NT5285] = {14, 5, 0x03, 0x80},
};

void kbdp_sim_chip_deselect(struct kbdpanel_sim *sim)
{
    sim->chip.written = sim->chip.read = 0;
}

void kbdp_sim_chip_reset(struct kbdpanel_sim *sim)
{
    struct kbdp_sim_chip *chip = &sim->chip;

    for (size_t i = 0; i < sizeof(chip->ram); i++)
        chip->ram[i] = (uint8_t)kbdp_sim_random(sim, 256);
    memset(chip->pwm, 0, sizeof(chip->pwm));
    chip->mode = chips[sim->settings[SIM_CHIP]].mode;
    chip->control = chips[sim->settings[SIM_CHIP]].control;
    chip->data_command = 0x40;
    kbdp_sim_chip_deselect(sim);
}

static void take_command(struct kbdp_sim_chip *chip, uint8_t byte)
{
    chip->command = byte;
    if (byte < 0x40)
        chip->mode = byte;
    else if (byte < 0x80)
        chip->data_command = byte;
    else if (byte < 0xC0)
        chip->control = byte;
    else
        chip->address = byte & 0x0F;
}

void kbdp_sim_chip_write(struct kbdpanel_sim *sim, uint8_t byte)
{
    struct kbdp_sim_chip *chip = &sim->chip;
    uint32_t model = sim->settings[SIM_CHIP];
    int target = chip->data_command & 3;

    if (!chip->written++) {
        take_command(chip, byte);
        return;
    }
    if (chip->command < 0xC0 || chip->address >= chips[model].ram_size)
        return;
    if (target == WRITE_RAM)
        chip->ram[chip->address] = byte;
    if (target == WRITE_PWM && model == SIM_TM1721 && chip->address < sizeof(chip->pwm))
        chip->pwm[chip->address] = byte & 0x3F;
    if (!(chip->data_command & FIXED_ADDRESS))
        chip->address++;
}

/* Fails for a read that the datasheet forbids. */
bool kbdp_sim_chip_read(struct kbdpanel_sim *sim, uint8_t *byte)
{
    struct kbdp_sim_chip *chip = &sim->chip;
    uint32_t model = sim->settings[SIM_CHIP];
    unsigned index = chip->read++;

    if (!chip->written || chip->command != chip->data_command)
        return false;
    if ((chip->command & 3) == READ_KEYS && index < chips[model].scan_size)
        *byte = chip->scan[index];
    else if ((chip->command & 3) == READ_SWITCHES && model == SIM_TM1721 && index == 0)
        *byte = chip->switches;
    else
        return false;
    return true;
}
