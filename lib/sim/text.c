/* The glass as text alone, for a caller that cannot know the layout of a view. */
#include "sim/sim.h"

int kbdpanel_sim_text(struct kbdpanel_sim *sim, char *text, size_t capacity)
{
    struct kbdpanel_sim_view view;
    int err = text ? kbdpanel_sim_look(sim, &view) : KBDPANEL_ERR_ARGUMENT;

    if (err)
        return err;
    size_t size = strlen(view.text) + 1;
    if (size > capacity)
        return KBDPANEL_ERR_TOO_LONG;
    memcpy(text, view.text, size);
    return 0;
}
