/* Says what the bytes of a capture mean. */
#ifndef CLI_EXPLAIN_H
#define CLI_EXPLAIN_H

#include "capture/io.h"

struct explainer {
    struct stream {
        struct explainer *explainer;
        enum direction direction;
        struct kbdpanel_decoder decoder;
        uint8_t noise[32];
        size_t noise_size;
        size_t explained; /* bytes of a bad frame that are about to come again as noise */
    } streams[LEFTWARD + 1];
    enum direction last;
    struct kbdpanel_sim *sim; /* runs the scripts, to give the glass */
    bool json, glass_known;
    int key_down; /* the state that means a press */
    int keypad;
    struct {
        bool sent;
        uint8_t sequence, size, data[KBDPANEL_DATA_MAX];
    } echo;
};

int explain_start(struct explainer *explainer, bool json, int key_down, int keypad);
void explain_byte(struct explainer *explainer, enum direction direction, uint8_t byte);
void explain_end(struct explainer *explainer);

#endif
