/* The four chips as their datasheets describe them, seen from the pins. Nothing here comes from
 * the drivers. A breach of a timing or a rule fails the running test. */
#ifndef MODEL_H
#define MODEL_H

#include <stdio.h>

#include <kbdpanel/chip.h>

/* All times are in nanoseconds. */
struct model {
    /* The board, which tests may change. */
    enum kbdpanel_model kind;
    enum kbdpanel_bus_type wires;
    bool parallel_touch;   /* OMS is grounded. */
    uint8_t switches;      /* SW0 to SW3. */
    uint8_t touched;       /* Key1 to Key8. */
    uint8_t other_touch;   /* Trades places with `touched`. */
    uint32_t touch_swaps;  /* The reads of a touch line before which it does; bit 0 is the next. */
    bool absent;           /* No chip: the pull-ups answer. */
    bool early_ack;        /* A TM1650's ACK ends at the ninth rising edge, not the falling one. */
    unsigned deaf_at;      /* A TM1650 misses this byte, counted from 1 like `bytes`. */
    unsigned fail_at;      /* This callback fails, counted from 1 like `calls`. */
    unsigned stuck_low;    /* Pins that the host always reads as 0, a bit each. */
    uint16_t touch_damage; /* Flips these bits of the next serial touch word. */
    bool lenient;          /* Only note a breach. */
    FILE *vcd;

    /* The registers. */
    uint8_t ram[16], pwm[4];
    uint8_t mode;  /* The last mode command; on a TM1650, the 7-segment bit. */
    uint8_t level; /* 0 is the faintest. */
    bool on, all_on, standby;
    uint8_t data_command;
    uint8_t key_code; /* TM1650. */

    /* What has been seen. */
    uint64_t now, shortest_period, read_wait;
    unsigned calls, bytes;
    const char *breach; /* The first. */

    /* The inner state. */
    bool host[8]; /* What the host puts on each pin. */
    uint64_t rose[8], fell[8], data_moved, reset_ends;
    bool pulling; /* The chip holds its data output low. */
    bool in_frame, reading, mode_set, touch_was_bad;
    unsigned bits, touch_bits, written, address;
    uint8_t shift, command;
    uint8_t down[10]; /* For each KS or DIG, the inputs that keys join it to. */
    uint16_t touch_word;
    uint32_t seed;
};

extern const struct kbdpanel_pins model_pins; /* Their context is a model. */

void model_power_up(struct model *model, enum kbdpanel_model kind);

/* The chip loses its supply and gets it back, while the host runs on. A TM1650 is then deaf for
 * the 60 ms that its reset may take. */
void model_cut_power(struct model *model);

size_t model_ram_size(enum kbdpanel_model kind);

/* Holds the keys between one KS or DIG and a mask of inputs, and lets go of its others. Both count
 * from the chip's first such pin, whether the datasheet calls that 0 or 1. */
void model_hold(struct model *model, unsigned line, unsigned inputs);

/* Records the bus from now on, until `vcd` is closed. */
void model_record(struct model *model, FILE *vcd);

/* Between the parts of the model. */
bool model_require(struct model *model, bool kept, const char *rule);
void model_require_gap(struct model *model, uint64_t since, uint64_t least, const char *rule);
void model_check_clock(struct model *model, bool rising, uint64_t width, uint64_t period);
void model_scramble(struct model *model);
void model_switch(struct model *model, bool on);
void strobe_edge(struct model *model, int pin, bool rising);
void tm1650_edge(struct model *model, int pin, bool rising);
void tm1650_scan(struct model *model);
void touch_edge(struct model *model, bool rising);
bool touch_level(struct model *model, int pin);

#endif
