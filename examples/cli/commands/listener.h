/* For the commands that print results until --count is reached. */
#ifndef CLI_LISTENER_H
#define CLI_LISTENER_H

#include "commands/session.h"

struct listener {
    struct session session;
    int left; /* results to go; below 0 for no end */
};

/* Polls until no result is left. A pulled cable is waited out. Returns 0 or an error. */
int listener_run(struct listener *listener, kbdpanel_event_fn callback, void *context);
void listener_count(struct listener *listener);

#endif
