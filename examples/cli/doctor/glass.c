/* Whether pictures reach the glass, and how the standard keypad's firmware treats its chip. */
#include "doctor/visit.h"
#include "os/os.h"
#include "text/output.h"

/* Returns 1 if the glass shows `text`, 0 if not, and -1 if nobody can look. */
static int look(const struct visit *visit, const char *text)
{
    struct kbdpanel_sim_view view;
    char answer[64];

    if (visit->sim && !kbdpanel_sim_look(visit->sim, &view))
        return !strcmp(view.text, text);
    if (!os_is_terminal())
        return -1;
    do {
        fprintf(stderr, "Does the display show %s? [y/n] ", text);
        fflush(stderr);
        if (!fgets(answer, sizeof(answer), stdin))
            return -1;
    } while ((answer[0] | 0x20) != 'y' && (answer[0] | 0x20) != 'n');
    return (answer[0] | 0x20) == 'y';
}

/* `mend` is a setting that does without this kind of update, if there is one. */
static bool check_update(struct visit *visit, const char *check, const char *text, const char *mend)
{
    struct kbdpanel_display display = {0};

    kbdpanel_display_set_text(&display, text, KBDPANEL_ALIGN_RIGHT);
    kbdpanel_show(visit->session.panel, &display);
    int err = kbdpanel_flush(visit->session.panel);
    int seen = err ? 0 : look(visit, text);
    const char *found =
        err ? session_error(&visit->session, err) : "confirmed, but not on the display";

    if (seen) {
        visit_passes(visit, check,
                     seen < 0 ? "confirmed; nobody looked at the display"
                              : "confirmed, and seen on the display");
    } else if (mend && (!err || err == KBDPANEL_ERR_STATUS)) {
        visit_fails(visit, check, found,
                    "the firmware takes only whole pictures; the port below allows for it", true);
        visit_needs(visit, mend);
    } else {
        visit_fails(visit, check, found,
                    err ? evidence_cause(&visit->evidence, err)
                        : "the display is not this model's: run doctor --learn with another "
                          "keypad= setting",
                    false);
    }
    return seen;
}

/* Writes an 8 into the first cell without the data command, which only works in write mode. */
static void check_key_scan(struct visit *visit)
{
    static const uint8_t steps[] = {0x29, 0x02, 0xC1, 0x7F, 0x27, 0x01, 0x01};
    int err =
        kbdpanel_run_script(visit->session.panel, steps, sizeof(steps), KBDPANEL_MAY_RETRY, NULL);
    int seen = err ? 0 : look(visit, "8123456700");

    if (seen < 0)
        visit_skips(visit, "key-scan", "needs a terminal");
    else
        visit_result(visit, "key-scan", err,
                     seen ? "the chip stays in write mode between scripts"
                          : "leaves the chip in read mode; every update allows for it");
}

static void check_read_form(struct visit *visit)
{
    static const uint8_t steps[] = {0x29, 0x01, 0x42, 0x2A, 0x01, 0x0A,
                                    0x28, 0x01, 0x03, 0x27, 0x01, 0x01};
    struct kbdpanel_reply reply;
    uint8_t keys[3];
    int err =
        kbdpanel_run_script(visit->session.panel, steps, sizeof(steps), KBDPANEL_MAY_RETRY, &reply);

    /* The keypad's own job needs no reads, so this cannot fail the visit. */
    if (err)
        visit_skips(visit, "read-form", kbdpanel_strerror(err));
    else if (kbdpanel_script_unpack(steps, sizeof(steps), &reply, keys, sizeof(keys)) < 0)
        visit_skips(visit, "read-form",
                    text_of("unknown layout [%s]", hex_of(reply.data, reply.size)));
    else if (reply.data[0] == KBDPANEL_STEP_READ)
        visit_passes(visit, "read-form", "bare: 28 n data");
    else
        visit_passes(visit, "read-form",
                     reply.size == 5 ? "flat: 8F n data" : "nested: 8F len 28 n data");
}

void check_glass(struct visit *visit)
{
    if (kbdpanel_get_keypad(visit->session.panel) != KBDPANEL_KEYPAD_STANDARD) {
        check_update(visit, "full-update", "01234567", NULL);
        visit_skips(visit, "partial-update", "this model is only sent whole pictures");
        return;
    }
    if (check_update(visit, "full-update", "0123456789", NULL) &&
        check_update(visit, "partial-update", "0123456700", "full-refresh=1"))
        check_key_scan(visit);
    check_read_form(visit);
}
