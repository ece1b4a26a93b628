#include <kbdpanel/amount.h>

#include "till/view.h"

enum {
    NO_SIGN = -1,
    REFUNDED = 0 /* in place of an outcome */
};

/* No marked word may be taken for a bare PAId. On eight cells each loses its space. */
static const struct {
    char bare[9], marked[10];
    int8_t sign;
} ends[] = {
    [REFUNDED] = {"rEFUndEd", "LASt rEFd", KBDPANEL_ICON_TICK},
    [KBDPANEL_PAID] = {"PAId", "LASt PAId", KBDPANEL_ICON_TICK},
    [KBDPANEL_FAILED] = {"FAIL", "LASt FAIL", KBDPANEL_ICON_CROSS},
    [KBDPANEL_CANCELLED] = {"CAnCEL", "LASt CAnC", KBDPANEL_ICON_CROSS},
    [KBDPANEL_RECORDED] = {"", "LASt SALE", NO_SIGN},
    [KBDPANEL_UNKNOWN] = {"UnSUrE", "UnSUrE", NO_SIGN},
};

/* Each write function fills in the text, and returns the icon that goes with it. */

static int write_word(char *text, const char *word, int cells, int sign)
{
    for (; *word; word++)
        if (*word != ' ' || cells == KBDPANEL_CELLS)
            *text++ = *word;
    return sign;
}

static int write_total(char *text, const struct kbdp_sale *sale)
{
    kbdpanel_amount_format(sale->fen, text, KBDPANEL_TILL_TEXT_SIZE);
    return KBDPANEL_ICON_YUAN;
}

static int write_end(char *text, const struct kbdp_sale *sale, int cells)
{
    bool refunded = sale->outcome == KBDPANEL_PAID && sale->kind == KBDPANEL_TILL_REFUND;
    size_t end = refunded ? REFUNDED : sale->outcome;

    if (sale->marked ? sale->seconds_shown % 2 : !*ends[end].bare)
        return write_total(text, sale);
    if (sale->marked)
        return write_word(text, ends[end].marked, cells, NO_SIGN);
    return write_word(text, ends[end].bare, cells, ends[end].sign);
}

static int write_entry(char *text, const struct kbdpanel_entry *entry)
{
    int key = kbdp_entry_operator(entry);

    kbdp_entry_text(entry, text);
    if (key == KBDPANEL_KEY_ENTER)
        return KBDPANEL_ICON_EQUALS;
    /* The keys and the signs are in one order. */
    return key == KBDPANEL_KEY_UNKNOWN ? NO_SIGN : KBDPANEL_ICON_PLUS + key - KBDPANEL_KEY_PLUS;
}

bool kbdp_view_draw(struct kbdp_view *view, const struct kbdp_sale *sale, int cells,
                    struct kbdpanel_display *picture)
{
    char text[KBDPANEL_TILL_TEXT_SIZE] = "";
    int sign;

    if (sale->state == KBDPANEL_STATE_TYPING)
        sign = write_entry(text, &sale->entry);
    else if (sale->state == KBDPANEL_STATE_PAUSED)
        sign = write_word(text, view->pause, KBDPANEL_CELLS, NO_SIGN);
    else if (sale->state == KBDPANEL_STATE_FINISHED)
        sign = write_end(text, sale, cells);
    else
        sign = write_total(text, sale);

    *picture = view->indicators;
    kbdpanel_display_set_text(picture, text, KBDPANEL_ALIGN_RIGHT);
    kbdpanel_display_set_icon(picture, KBDPANEL_ICON_YUAN, sign == KBDPANEL_ICON_EQUALS);
    if (sign != NO_SIGN)
        kbdpanel_display_set_icon(picture, (enum kbdpanel_icon)sign, true);

    bool changed = memcmp(view->text, text, sizeof(text)) != 0;
    memcpy(view->text, text, sizeof(text));
    return changed;
}

/* A refund is spoken only if it fails, and a marked end is not: a voice cannot say whose it is. */
int kbdp_view_phrase(const struct kbdp_sale *sale)
{
    bool pay = sale->kind == KBDPANEL_TILL_PAY;

    if (sale->state == KBDPANEL_STATE_PENDING && pay)
        return KBDPANEL_PHRASE_PAYING;
    if (sale->state != KBDPANEL_STATE_FINISHED || sale->marked)
        return 0;
    if (sale->outcome == KBDPANEL_FAILED)
        return KBDPANEL_PHRASE_FAILED;
    return sale->outcome == KBDPANEL_PAID && pay ? KBDPANEL_PHRASE_PAID : 0;
}
