/* A sale joined to a panel, whose lock guards both. */
#ifndef KBDP_TILL_H
#define KBDP_TILL_H

#include "till/receipt.h"
#include "till/sale.h"

struct kbdpanel_till {
    struct kbdpanel *panel;
    void (*release)(struct kbdpanel_till *till); /* for one that has a panel of its own */
    struct kbdp_sale sale;
    struct kbdp_receipt receipt;
    int64_t value; /* of the news being given */

    /* As the panel had them at Pay. */
    uint32_t serial;
    uint8_t defeats, absences;
};

#endif
