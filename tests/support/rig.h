/* A panel and a simulated keypad on a fake clock. With "mute=1" the test plays the keypad. */
#ifndef TEST_RIG_H
#define TEST_RIG_H

#include "support/log.h"

extern struct rig {
    struct kbdpanel *panel;
    struct kbdpanel_sim *sim;
    struct log log;
    struct bytes last_sent;
    unsigned sent, full_refreshes, waits, closes, reopens;
    uint32_t clock_offset, last_full_at, longest_without_full;

    struct bytes input;    /* read before anything from the simulator */
    struct bytes answer;   /* becomes input when the next request is sent */
    struct bytes flood;    /* becomes input at every read, and takes a millisecond */
    void (*on_wait)(void); /* runs instead of a wait */
    bool closed;
    size_t write_limit;
    int reopen_result; /* if not 0, instead of the simulator's */

    struct kbdpanel_transport cable;
    uint8_t storage[KBDPANEL_STORAGE_SIZE + 1];
} rig;

void rig_start(const char *sim_settings, const char *settings);
void rig_start_online(const char *sim_settings, const char *settings); /* next sequence is 1 */
int rig_stop(void **state);
uint32_t rig_now(void);
void rig_run(uint32_t milliseconds);
void rig_inject(struct bytes bytes);
void rig_sim(const char *settings);
void rig_show(const char *text);
struct kbdpanel_sim_view rig_view(void);
const char *rig_glass(void);

#define RIG_TEST(name) cmocka_unit_test_teardown(name, rig_stop)

#endif
