/* A sale joined to a panel, whose lock guards both. */
#ifndef KBDP_TILL_H
#define KBDP_TILL_H

#include "till/view.h"

struct kbdpanel_till {
    struct kbdpanel *panel;
    void (*release)(struct kbdpanel_till *till); /* for one that has a panel of its own */
    struct kbdp_sale sale;
    struct kbdp_view view;
    bool reports_text;
    int64_t value; /* of the news being given */
};

#endif
